"""Takes parsed JSON or TOML apart, and notes each fault with its place."""

import re
from collections.abc import Collection, Iterator
from typing import Any

from metasched.formats.shared.draft import Record
from metasched.model.checks import Checks, shown
from metasched.model.errors import InputError

FORMAT = 2
"""The latest version of the project and result files. One that needs nothing new is written as version 1."""


def refuse_other_formats(data: Record) -> None:
    """Stop at a file that a later release wrote, before its new keys are taken for faults."""
    version = data.get("format", FORMAT)
    if isinstance(version, str) and re.fullmatch(r"\d{1,9}(?:\.\d+)?", version):
        version = whole_if_so(float(version))
    if isinstance(version, int | float) and version > FORMAT:
        raise InputError(
            f"the file has format {shown(version)}, which is newer than this metasched reads (format {FORMAT}); "
            "upgrade metasched"
        )
    if version not in (*range(1, FORMAT + 1), None) or version is True:
        raise InputError(f"format must be 1 or {FORMAT}, not {shown(version)}")


def known_values(checks: Checks, record: Record, keys: Collection[str]) -> Record:
    """A record without its nulls, and without its unknown keys, which are faults. Whole numbers become integers."""
    return {
        key: whole_if_so(value) if isinstance(value, float) else value
        for key, value in record.items()
        if (key in keys or checks.choice(key, key, keys, "key")) and value is not None
    }


def whole_if_so(value: Any) -> Any:
    """3.0 as 3, and any other value as it is."""
    return int(value) if isinstance(value, float) and value.is_integer() else value


def table_in(checks: Checks, record: Record, key: str) -> Record:
    """The record under a key, or an empty one."""
    value = record.get(key)
    return value if value is not None and checks.kind(key, value, dict, "keys with their values, {...}") else {}


def list_in(checks: Checks, record: Record, key: str) -> list[Any]:
    """The list under a key, or an empty one."""
    value = record.get(key)
    return value if value is not None and checks.kind(key, value, list, "a list, [...]") else []


def records_in(checks: Checks, record: Record, key: str, noun: str) -> Iterator[tuple[Checks, Record]]:
    """The records listed under a key, each with the checks for its place."""
    for index, member in enumerate(list_in(checks, record, key)):
        if isinstance(member, dict):
            label = shown(id_text(member["id"])) if "id" in member else index + 1
            yield checks.within(f"{noun} {label}", key, index), member
        else:
            own = checks.within(f"{noun} {index + 1}", key, index)
            own.fail("", f"must be keys with their values, {{...}}, not {shown(member)}")


def has_keys(checks: Checks, record: Record, *keys: str) -> bool:
    """Whether a record has its required keys."""
    missing = [key for key in keys if record.get(key) is None]
    return not missing or checks.fail("", f"lacks {' and '.join(missing)}")


def id_text(value: Any) -> Any:
    """An id as text, also where it was written as a number. Any other value is left for the model to refuse."""
    return str(whole_if_so(value)) if type(value) in (int, float) else value
