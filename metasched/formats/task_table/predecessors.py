"""Lists of linked tasks, as Microsoft Project writes them: `2;3SS+2 days`."""

import re
from typing import NamedTuple

from metasched.formats.sheets.ids import Directory
from metasched.formats.sheets.numerals import GroupedNumber, StoredNumber
from metasched.model.checks import shown
from metasched.model.errors import InputError

_LONGEST_ENTRY = 300
_TYPE_AND_LAG = re.compile(r"\s*\(?(FS|SS|FF|SF)?\s*(?:([+−–-])\s*([\d.,][^+()]*))?\)?", re.IGNORECASE)
_PLACES_TO_CUT = re.compile(r"(?i)(?=\(?(?:FS|SS|FF|SF)|[+−–-]\s*[\d.,])")
_UNFINISHED_LAG = re.compile(r"[+−–-]\s*\d+$")


class Reference(NamedTuple):
    """One entry of a list. `lag` is still text, with its unit; an `id` that names no task is left as it was typed."""

    id: str
    type: str = "FS"
    lag: str = ""


def references(text: str, tasks: Directory, decimal_mark: str) -> list[Reference]:
    """The entries of a cell. Raises `InputError` if it can be read in two ways."""
    if isinstance(text, StoredNumber) or re.fullmatch(r"\d+\.\d+", text):
        return _from_number(text, tasks)
    if re.fullmatch(r"\d+,0+", text) and tasks.find("0") is None and (id := tasks.find(text)):
        return [Reference(id)]
    if text in tasks.ids:
        return [Reference(text)]
    parts = [part.strip() for part in re.split(r"[;\n|]", text) if part.strip()]
    return [entry for part in parts for entry in _entries(part, tasks, "," if ";" in text else decimal_mark)]


def _entries(part: str, tasks: Directory, decimal_mark: str) -> list[Reference]:
    """Commas and spaces separate entries too, but also occur within names and lags."""
    pieces = [piece.strip() for piece in part.split(",") if piece.strip()]
    if len(pieces) == 1:
        return _entry_or_words(pieces[0], tasks)
    if not re.fullmatch(r"[\d,]+|.*[+−–-]\s*\d+,\d+", part[-_LONGEST_ENTRY:]) and (whole := _entry(part, tasks)):
        if whole.lag.count(",") <= 1 and not re.search(r"[^\d],|,[^\d]|,\d+\s*(?i:FS|SS|FF|SF|[+-])", whole.lag):
            return [whole]
    entries: list[Reference] = []
    for previous, piece in zip(["", *pieces], pieces):
        if f"{previous},{piece}" in part and _continues_lag(previous, piece, tasks, decimal_mark):
            entries[-1] = entries[-1]._replace(lag=f"{entries[-1].lag},{piece}")
        else:
            entries += _entry_or_words(piece, tasks)
    return entries


def _continues_lag(previous: str, piece: str, tasks: Directory, decimal_mark: str) -> bool:
    """Whether the comma in `2FS+1,5` is a decimal mark. It is in `2FS+1,5 days`, for `5 days` is no task."""
    if not (_UNFINISHED_LAG.search(previous) and re.fullmatch(r"\d+\s*[^\d+-]*", piece)) or tasks.find(previous):
        return False
    if not piece.isdecimal():
        return _entry(piece, tasks) is None
    if not decimal_mark and tasks.find(piece):
        raise InputError(
            f"in {shown(f'{previous},{piece}')} the comma may be a decimal mark or stand before the task {piece}; "
            "give the lag a unit, or use a semicolon"
        )
    return decimal_mark != "."


def _entry_or_words(text: str, tasks: Directory) -> list[Reference]:
    if entry := _entry(text, tasks):
        if not re.search(r"\d\s+\d|[a-zA-Z]\s+\d", entry.lag) or re.search(r"[a-zA-Z]\s+\d+\s*[dhm]", entry.lag):
            return [entry]
    words = [_entry(word, tasks) for word in text.split() if word.lower() not in ("and", "&")]
    if words and None not in words:
        return [word for word in words if word]
    return [entry or Reference(re.sub(r"(?i)(?<=\d)\s?(?:FS|SS|FF|SF|\+).*", "", text[:_LONGEST_ENTRY]))]


def _entry(text: str, tasks: Directory) -> Reference | None:
    if id := tasks.find(text):
        return Reference(id)
    cuts = [match.start() for match in _PLACES_TO_CUT.finditer(text)] if len(text) <= _LONGEST_ENTRY else []
    for cut in reversed(cuts):
        if (rest := _TYPE_AND_LAG.fullmatch(text, cut)) and (id := tasks.find(text[:cut].strip())):
            lag = ("" if rest[2] == "+" else "-") + rest[3].strip() if rest[2] else ""
            return Reference(id, (rest[1] or "FS").upper(), lag)
    return None


def _from_number(text: str, tasks: Directory) -> list[Reference]:
    """A spreadsheet takes the list 1,2 for the number 1.2, as it does 1,20; and 1,234 for 1234."""
    whole, _, decimals = text.partition(".")
    if decimals.strip("0") and text not in tasks.ids:
        padded = [decimals + "0" * zeros for zeros in range(6 if isinstance(text, StoredNumber) else 1)]
        lists = [[whole, second] for second in padded if not second.startswith("0")]
    elif isinstance(text, StoredNumber) and len(text) > 3 and text.isdecimal():
        is_single = tasks.find(text) is not None and not isinstance(text, GroupedNumber)
        lists = [[text]] if is_single else [[text], f"{int(text):,}".split(",")]
    else:
        lists = [[text]]
    possible = [ids for ids in lists if all(tasks.find(id) for id in ids)]
    if len(possible) > 1:
        first, second = (";".join(ids) for ids in possible[:2])
        raise InputError(
            f"the list has become the number {shown(str(text))}, and may mean {first} or {second}; "
            "type it again with semicolons"
        )
    return [Reference(tasks.find(id) or str(id)) for id in (possible[0] if possible else [text])]
