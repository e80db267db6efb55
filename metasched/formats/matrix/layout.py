"""Which column of the matrix holds what."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from metasched.model.errors import InputError

LIMIT_LABELS = {"Ct": "deadline", "Cc": "budget", "Cq": "min_quality", "Cs": "min_score"}
"""The constraints as mfpp names them. With `CR`, and our own `CN` for stocks, each is a row beside the matrix."""

Column = tuple[str, int, int]
"""A domain's letter, a mode and a resource, both counted from 1. The resource is 0 for `t`, `c` and `q`."""


@dataclass(frozen=True, slots=True)
class Shape:
    """How many modes and resources the columns to the right of the logic domain are for."""

    modes: int
    renewables: int
    has_quality: bool
    stocks: int = 0

    def columns(self) -> list[Column]:
        """Time, cost, quality and then each resource, with the mode running fastest."""
        domains = [(letter, 0) for letter in "tcq"[: 2 + self.has_quality]]
        domains += [("r", k + 1) for k in range(self.renewables)] + [("n", k + 1) for k in range(self.stocks)]
        return [(letter, mode + 1, resource) for letter, resource in domains for mode in range(self.modes)]


def label_of(column: Column) -> str:
    """A column's header, as mfpp writes it: `t_2`, or `r_2.1` for the first resource in the second mode."""
    letter, mode, resource = column
    return f"{letter}_{mode}.{resource}" if resource else f"{letter}_{mode}"


def column_labelled(label: str) -> Column | None:
    """The column that a header names."""
    match = re.fullmatch(r"([tcq])[_ ]?(\d{1,4})|([rn])[_ ]?(\d{1,4})(?:[._,](\d{1,4}))?", label.lower())
    if not match:
        return None
    return (match[1], int(match[2]), 0) if match[1] else (match[3], int(match[4]), int(match[5] or 1))


def shape_of(demands: Sequence[Sequence[float]], modes: int | None, renewables: int | None, stocks: int) -> Shape:
    """The one shape that fits a matrix without a header, given what is stated beside it."""
    width = len(demands[0])
    fitting = [
        Shape(count, resources, has_quality, stocks)
        for count in range(1, width + 1)
        for has_quality in (False, True)
        if width % count == 0 and (resources := width // count - 2 - has_quality - stocks) >= 0
        if modes in (None, count) and renewables in (None, resources)
        if not has_quality or all(0 <= value <= 1 for row in demands for value in row[2 * count : 3 * count])
    ]
    if len(fitting) == 1:
        return fitting[0]
    doubt = "can be split into modes and resources in several ways" if fitting else "do not fit the modes and resources"
    raise InputError(
        f"the {width} columns after the matrix's logic domain {doubt}; add the header t_1, c_1, r_1.1 and so on, "
        "or a row `w` with the number of modes and a row `CR` with the capacities"
    )
