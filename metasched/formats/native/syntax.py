"""Parses JSON and TOML, within limits."""

import json
import re
from collections import Counter
from typing import Any

from metasched.formats.native.lines import JsonLines, TomlLines
from metasched.formats.shared.draft import Draft, Record
from metasched.model.checks import shown
from metasched.model.errors import Fault, InputError
from metasched.model.size_limits import DEEPEST_NESTING

_TOO_DEEP = f"the file is nested deeper than the limit of {DEEPEST_NESTING} levels"
_TOO_LONG = "a number in the file has thousands of digits"
_TOML_START = r"""(?:\s*+\#.*+)*+\s*+(?:\[\[?\s*[\w.]+\s*\]\]?\s*(?:\#.*)?$|[\w."$-]+[ \t]*=[ \t]*[\w"'\[{+-])"""


def looks_like_json(text: str) -> bool:
    """Whether the text opens an object or a list."""
    return re.match(r'\s*(?:\{|\[\s*[{\["\]])', text) is not None and not looks_like_toml(text)


def looks_like_toml(text: str) -> bool:
    """Whether the text begins, after any comments, with a table's header or with `key = value`."""
    return re.match(_TOML_START, text, re.MULTILINE) is not None and not text.lstrip().lower().startswith("sep=")


def parse_json(text: str) -> Draft:
    """The object in a JSON file."""
    repeats: list[tuple[Record, str]] = []

    def record_of(pairs: list[tuple[str, Any]]) -> Record:
        record = dict(pairs)
        if len(record) < len(pairs):
            repeats.append((record, Counter(key for key, _ in pairs).most_common(1)[0][0]))
        return record

    try:
        data = json.loads(text, object_pairs_hook=record_of, strict=False)
    except json.JSONDecodeError as error:
        raise InputError(Fault(_json_cause(error), f"line {error.lineno}, column {error.colno}")) from None
    except RecursionError:
        raise InputError(_TOO_DEEP) from None
    except ValueError:
        raise InputError(_TOO_LONG) from None
    if not isinstance(data, dict):
        raise InputError("the file must hold one JSON object, {...}, not a list")
    _check_depth(data)
    if re.search(r"\\u[dD][89a-fA-F]", text) and re.search("[\ud800-\udfff]", json.dumps(data, ensure_ascii=False)):
        raise InputError("a text in the file has half of a \\u escape pair; save the file as plain UTF-8")
    lines = JsonLines(text)
    places = lines.of_objects(data, [record for record, _ in repeats])
    faults = [Fault(f"the key {shown(key)} is given twice; keep one", at) for (_, key), at in zip(repeats, places)]
    return Draft(data, lines, faults)


def _json_cause(error: json.JSONDecodeError) -> str:
    before, rest = error.doc[: error.pos].rstrip(), error.doc[error.pos :].lstrip()
    if not rest or error.msg.startswith("Unterminated"):
        return "the JSON ends too early; the file may be cut short, or a bracket or a quote is not closed"
    if rest.startswith(("//", "/*", "#")):
        return "JSON has no comments; remove this one, or write the project in TOML"
    if (before.endswith(",") and rest[0] in "]}") or "trailing comma" in error.msg:
        return "JSON allows no comma before a closing bracket; remove it"
    if rest[0] in "'“”‘’":  # noqa: RUF001
        return 'JSON needs straight double quotes, "like this"'
    return f"this is not valid JSON: {error.msg.lower().removesuffix(' at')} at {shown(rest[:20].splitlines()[0])}"


def parse_toml(text: str) -> Draft:
    """The table in a TOML file."""
    import tomllib

    # A dotted key costs the parser the square of its length.
    if re.search(rf"""(?m)^[ \t\[]*+(?:[\w"' -]*+\.){{{DEEPEST_NESTING}}}""", text):
        raise InputError(_TOO_DEEP)
    try:
        data = tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        cause, _, place = str(error).rpartition(" (at ")
        raise InputError(Fault(f"this is not valid TOML: {cause[:200]}", place.removesuffix(")"))) from None
    except RecursionError:
        raise InputError(_TOO_DEEP) from None
    except ValueError:
        raise InputError(_TOO_LONG) from None
    _check_depth(data)
    return Draft(data, TomlLines(text))


def _check_depth(data: Record) -> None:
    level: list[Any] = [data]
    for _ in range(DEEPEST_NESTING):
        members = (each.values() if isinstance(each, dict) else each for each in level)
        level = [member for values in members for member in values if isinstance(member, (dict, list))]
    if level:
        raise InputError(_TOO_DEEP)
