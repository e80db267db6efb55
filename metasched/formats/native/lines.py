"""Finds the line of a value in JSON or TOML text. The parsers keep none, so this is done only for faults."""

import json
import re
from bisect import bisect_left
from collections.abc import Iterator
from functools import cached_property
from typing import Any

from metasched.formats.shared.draft import Places, Record
from metasched.model.errors import KeyPath

_BETWEEN_VALUES = re.compile(r"[\s,:]*")


class JsonLines:
    """The locator for valid JSON text."""

    def __init__(self, text: str) -> None:
        self._text = text
        self._decoder = json.JSONDecoder(strict=False)
        self._members: dict[int, dict[str | int, int]] = {}

    def __call__(self, path: KeyPath) -> str:
        if not path:
            return ""
        offset = self._skip(0)
        for key in path:
            if offset not in self._members:
                self._members[offset] = dict(self._scan(offset))
            if key not in self._members[offset]:
                break
            offset = self._members[offset][key]
        return f"line {bisect_left(self._line_ends, offset) + 1}"

    def of_objects(self, data: Record, wanted: list[Record]) -> list[str]:
        """The lines of some of the objects within the parsed `data`."""
        paths = {id(value): path for path, value in _objects(data, ())} if wanted else {}
        return [self(paths.get(id(record), ())) for record in wanted]

    @cached_property
    def _line_ends(self) -> list[int]:
        return [match.start() for match in re.finditer("\n", self._text)]

    def _skip(self, offset: int) -> int:
        match = _BETWEEN_VALUES.match(self._text, offset)
        return match.end() if match else offset

    def _scan(self, offset: int) -> Iterator[tuple[str | int, int]]:
        """Where each member of the object or list at `offset` begins."""
        opening, index = self._text[offset], 0
        while opening in "{[" and self._text[offset := self._skip(offset + (index == 0))] not in "}]":
            key: str | int = index
            if opening == "{":
                key, offset = self._decoder.raw_decode(self._text, offset)
                offset = self._skip(offset)
            yield key, offset
            _, offset = self._decoder.raw_decode(self._text, offset)
            index += 1


def _objects(value: Any, path: KeyPath) -> Iterator[tuple[KeyPath, Record]]:
    if isinstance(value, dict):
        yield path, value
    if isinstance(value, dict | list):
        for key, member in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _objects(member, (*path, key))


class TomlLines:
    """The locator for valid TOML text. It knows the lines of headers and of keys that begin a line."""

    def __init__(self, text: str) -> None:
        self._text = text

    def __call__(self, path: KeyPath) -> str:
        return self._places(path)

    @cached_property
    def _places(self) -> Places:
        places = Places()
        counts: dict[KeyPath, int] = {}
        table: KeyPath = ()
        for number, line in enumerate(self._text.split("\n"), 1):
            if header := re.match(r"\s*+\[(\[?)\s*+([\w.-]+)\s*\]", line):
                table = ()
                for key in header[2].split("."):
                    table = (*table, counts[table] - 1, key) if table in counts else (*table, key)
                if header[1]:
                    counts[table] = counts.get(table, 0) + 1
                    table = (*table, counts[table] - 1)
                places[table] = f"line {number}"
            elif assignment := re.match(r"\s*+([\w-]+)\s*=", line):
                places[(*table, assignment[1])] = f"line {number}"
        return places
