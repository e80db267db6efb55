"""Ids as a spreadsheet leaves them, and the ways in which other cells refer to them."""

import re
import unicodedata
from collections.abc import Iterable

from metasched.model.numbers import plain

_WHOLE = re.compile(r"(\d+)[.,]0+")
_EXPONENT = re.compile(r"\d(?:[.,]\d{1,15})?[eE]\+\d\d")


def whole_id(text: str) -> str:
    """An id without what a spreadsheet added: 1 for `1.0`."""
    if _EXPONENT.fullmatch(text):
        return str(plain(float(text.replace(",", "."))))
    return match[1] if (match := _WHOLE.fullmatch(text)) else str(text)


def cleaned_ids(texts: list[str]) -> list[str]:
    """A column of ids. Beside `1.1`, the id `1.0` is meant as it stands."""
    if any(re.fullmatch(r"\d+\.\d*[1-9]\d*", text) for text in texts if len(text) < 30):
        return list(map(str, texts))
    return list(map(whole_id, texts))


class Directory:
    """Finds the id that a reference means: exactly, or else loosely spelt, or else by a name that only one has."""

    def __init__(self, ids: Iterable[str], names: Iterable[tuple[str, str]] = ()) -> None:
        self.ids = dict.fromkeys(ids)
        self._loose = _unique((_loosely(name), id) for name, id in names if name)
        self._loose |= _unique((_loosely(id), id) for id in self.ids)

    def find(self, reference: str) -> str | None:
        """The id, if there is one."""
        return str(reference) if reference in self.ids else self._loose.get(_loosely(reference))


def _loosely(text: str) -> str:
    bare = whole_id(" ".join(unicodedata.normalize("NFKC", text).casefold().split()))
    return (bare.lstrip("0") or "0") if bare.isdecimal() else bare


def _unique(pairs: Iterable[tuple[str, str]]) -> dict[str, str | None]:
    found: dict[str, str | None] = {}
    for spelling, id in pairs:
        found[spelling] = id if found.get(spelling, id) == id else None
    return found
