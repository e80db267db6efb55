"""Parses the XML safely, into elements that know their line and read their fields."""

import math
import re
from collections.abc import Callable
from datetime import datetime
from fractions import Fraction
from typing import TypeVar
from xml.parsers.expat import errors

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser, ParseError

from metasched.formats.content.foreign import SAVE_WORKBOOK
from metasched.model.checks import shown
from metasched.model.errors import Fault, InputError
from metasched.model.size_limits import DEEPEST_NESTING, LARGEST_COST

Value = TypeVar("Value")

_DECIMAL = r"(\d{1,12}(?:[.,]\d{1,30})?)"
_DURATION = re.compile(rf"P(?:{_DECIMAL}D)?(?:T(?:{_DECIMAL}H)?(?:{_DECIMAL}M)?(?:{_DECIMAL}S)?)?")
_BULKY = {"TimephasedData", "Baseline", "ExtendedAttribute"}


class Element:
    """An element with others in it. Those that hold only text are its fields; a field at fault reads as absent."""

    __slots__ = ("_faults", "children", "fields", "line", "tag")

    def __init__(self, tag: str, line: int, faults: list[Fault]) -> None:
        self.tag, self.line, self._faults = tag, line, faults
        self.fields: dict[str, str] = {}
        self.children: list[Element] = []

    @property
    def place(self) -> str:
        """Where the element begins."""
        return f"line {self.line}"

    def all(self, *tags: str) -> list["Element"]:
        """The elements at the end of a path of tags."""
        found = [self]
        for tag in tags:
            found = [child for element in found for child in element.children if child.tag == tag]
        return found

    def text(self, tag: str) -> str:
        """A field as it stands."""
        return self.fields.get(tag, "")

    def id(self, tag: str) -> str:
        """A field that identifies something, in one spelling."""
        return str(self.whole(tag)) if self.text(tag) else ""

    def flag(self, tag: str, default: bool = False) -> bool:
        """A field of 0 or 1."""
        word = self.text(tag).lower()
        return word == "true" if word in ("true", "false") else bool(self.number(tag, default))

    def number(self, tag: str, default: float = 0) -> float:
        """A decimal field."""
        value = self._read(tag, _number, "a number")
        return default if value is None else value

    def whole(self, tag: str, default: int = 0) -> int:
        """A count or a code."""
        return int(self.number(tag, default))

    def minutes(self, tag: str) -> Fraction | None:
        """A duration such as PT8H0M0S."""
        return self._read(tag, _minutes, "a duration such as PT8H0M0S")

    def moment(self, tag: str) -> datetime | None:
        """A date and a time of day, on the plan's own clock."""
        return self._read(tag, _moment, "a date such as 2027-03-24T08:00:00") if self.text(tag) != "NA" else None

    def clock(self, tag: str) -> int:
        """A time of day, in minutes from midnight."""
        return self._read(tag, _clock, "a time such as 08:00:00") or 0

    def fail(self, cause: str) -> None:
        """Record a fault in this element."""
        self._faults.append(Fault(cause, f"{self.place}, <{self.tag}>"))

    def _read(self, tag: str, convert: Callable[[str], Value], expected: str) -> Value | None:
        try:
            return convert(self.fields[tag]) if self.text(tag) else None
        except ValueError:
            self.fail(f"<{tag}> must be {expected}, not {shown(self.fields.pop(tag))}")
            return None


def _number(text: str) -> float:
    value = float(text.replace(",", ".") if not re.search(r",\d{3}$", text) else text)
    if not (math.isfinite(value) and abs(value) <= LARGEST_COST):
        raise ValueError
    return value


def _minutes(text: str) -> Fraction:
    if not (match := _DURATION.fullmatch(text.upper())):
        raise ValueError
    days, hours, minutes, seconds = (Fraction((part or "0").replace(",", ".")) for part in match.groups())
    return (days * 24 + hours) * 60 + minutes + seconds / 60


def _moment(text: str) -> datetime:
    return datetime.fromisoformat(text).replace(tzinfo=None)


def _clock(text: str) -> int:
    hours, minutes = map(int, text.split(":")[:2])
    if not (0 <= hours <= 24 and 0 <= minutes < 60):
        raise ValueError
    return hours * 60 + minutes


class _Builder:
    """The parser's target. It keeps no element for a mere field, for a plan has some hundred to each task."""

    def __init__(self, faults: list[Fault]) -> None:
        self.parser = DefusedXMLParser(target=self)
        self._faults = faults
        self._open = [Element("", 0, faults)]
        self._text: list[str] = []

    def start(self, tag: str, _attributes: object) -> None:
        if len(self._open) > DEEPEST_NESTING:
            raise InputError(f"the XML is nested deeper than the limit of {DEEPEST_NESTING} levels")
        self._open.append(Element(tag.rpartition("}")[2], self.parser.parser.CurrentLineNumber, self._faults))
        self._text.clear()

    def data(self, text: str) -> None:
        self._text.append(text)

    def end(self, _tag: str) -> None:
        element = self._open.pop()
        if not (element.fields or element.children) and len(self._open) > 1:
            self._open[-1].fields[element.tag] = "".join(self._text).strip()
        elif element.tag not in _BULKY:
            self._open[-1].children.append(element)

    def close(self) -> Element:
        return self._open[0].children[0]


def parse_plan(text: str, faults: list[Fault]) -> Element:
    """The `<Project>` element. Faults in its fields will be added to `faults` as they are read."""
    if re.match(r"(?i)\s*<(?:!doctype html|html|table)", text):
        raise InputError("this is a web page; open it in a spreadsheet and save it as XLSX or CSV")
    parser = _Builder(faults).parser
    try:
        # The text is already decoded, so what the declaration says of its encoding no longer holds.
        parser.feed(re.sub(r"<\?xml [^>]*\?>", "", text, count=1))
        root: Element = parser.close()
    except DefusedXmlException:
        raise InputError(
            "the XML declares entities, which are not expanded; save the plan again without them"
        ) from None
    except ParseError as error:
        cause = f"this is not well-formed XML: {errors.messages[error.code]}; the file may be cut short or damaged"
        raise InputError(Fault(cause, f"line {error.position[0]}, column {error.position[1] + 1}")) from None
    if root.tag == "Workbook":
        raise InputError(SAVE_WORKBOOK.replace(".xls format", "XML format", 1))
    if root.tag != "Project" or not (root.fields or root.children):
        raise InputError(f"this XML holds <{root.tag[:40]}>, but no plan; save it as Microsoft Project XML")
    return root
