"""Lays out JSON and TOML so that people can read and compare it: one activity, mode or link to a line."""

import json
import re
from typing import Any

from metasched.formats.shared.draft import Record

_WIDTH = 120
_one_line = json.JSONEncoder(ensure_ascii=False).encode


def json_text(data: Any) -> str:
    """JSON in which each value that fits stays on one line."""
    return _json(data, "") + "\n"


def _json(value: Any, indent: str) -> str:
    members = value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
    if not any(map(_holds_records, members if isinstance(value, dict) else [value])):
        return _one_line(value)
    if not _is_long(value) and len(indent + (text := _one_line(value))) <= _WIDTH:
        return text
    inner = indent + "  "
    if isinstance(value, dict):
        lines = [f"{inner}{_one_line(str(key))}: {_json(each, inner)}" for key, each in value.items()]
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    return "[\n" + ",\n".join(inner + _json(each, inner) for each in value) + f"\n{indent}]"


def _is_long(value: Any) -> bool:
    """Whether it has more members, at some depth, than a line has room for."""
    members = value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
    return len(members) > _WIDTH or any(map(_is_long, members))


def _holds_records(value: Any) -> bool:
    return isinstance(value, list) and any(isinstance(member, dict) for member in value)


def toml_text(data: Record) -> str:
    """TOML with one table for each resource, activity and link."""
    lines = [_toml_pair(key, value) for key, value in data.items() if not _holds_records(value)]
    for key, records in data.items():
        for record in records if _holds_records(records) else ():
            lines += ["", f"[[{key}]]", *(_toml_pair(*pair) for pair in record.items())]
    return "\n".join(lines) + "\n"


def _toml_pair(key: str, value: Any) -> str:
    return f"{key if re.fullmatch(r'[A-Za-z0-9_-]+', key) else _toml(key)} = {_toml(value)}"


def _toml(value: Any) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(_toml_pair(*pair) for pair in value.items()) + " }"
    if _holds_records(value) and len(value) > 1:
        return "[\n" + "".join(f"  {_toml(member)},\n" for member in value) + "]"
    if isinstance(value, list):
        return "[" + ", ".join(map(_toml, value)) + "]"
    # TOML's strings, numbers and booleans are JSON's, but that it also wants DEL escaped.
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
