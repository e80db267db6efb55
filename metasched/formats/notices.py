"""Warnings about input that was used, or output that was written, with a loss."""

import warnings
from collections.abc import Iterable

from metasched.model.errors import InputWarning

_MOST_NAMED = 12


def warn(text: str) -> None:
    """Tell the user, and go on."""
    warnings.warn(text, InputWarning, stacklevel=2)


def listed(names: Iterable[str]) -> str:
    """Some names for a message, each once, and a count of those that do not fit."""
    distinct = list(dict.fromkeys(names))
    more = f" and {len(distinct) - _MOST_NAMED:,} more" if len(distinct) > _MOST_NAMED else ""
    return ", ".join(distinct[:_MOST_NAMED]) + more


class Notices(dict[str, list[str]]):
    """Gathers the parts of a file that share a remark, so that each remark is made once."""

    def add(self, remark: str, subject: str) -> None:
        """Note that a remark holds for a task, a cell or another part."""
        self.setdefault(remark, []).append(subject)

    def warn(self) -> None:
        """Give one warning for each remark."""
        for remark, subjects in self.items():
            warn(f"{remark}: {listed(subjects)}")
