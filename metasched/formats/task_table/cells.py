"""Reads cells as numbers, durations, dates and flags. A fault is noted with its cell, and reading goes on."""

from collections.abc import Callable, Iterator, Sequence
from datetime import date, timedelta
from functools import cached_property
from typing import TypeVar

from metasched.formats.notices import Notices
from metasched.formats.sheets.numerals import NumberStyle, is_blank, marks_shown, readings
from metasched.formats.task_table.blocks import Block
from metasched.formats.task_table.durations import TimeUnits, is_elapsed, split_units, unit_after_per
from metasched.model.checks import shown
from metasched.model.dates import WorkingDays
from metasched.model.errors import Fault, InputError, KeyPath
from metasched.model.numbers import DECIMALS, plain
from metasched.model.spelt_dates import DateOrder, date_readings, order_shown, parse_date

Value = TypeVar("Value")

_FLAGS = dict.fromkeys(["yes", "y", "true", "t", "1", "1.0", "x", "ja", "oui", "sí", "si", "wahr", "vrai", "✓"], True)
_FLAGS |= dict.fromkeys(["no", "n", "false", "f", "0", "0.0", "nein", "non", "falsch", "faux"], False)
_NOT_NUMERIC = {"id", "name", "task", "wbs", "uid", "predecessors", "successors", "from", "to", "resource", "holidays"}
_SERIAL_ORIGIN, _SERIAL_DATES = date(1899, 12, 30), range(30_000, 80_000)


class Cells:
    """What reading a file's cells needs: its decimal mark, order of dates, units and calendar, and its faults.

    Each conversion takes a cell's text and raises `InputError`; `read` and `attempt` turn that into a fault.
    """

    def __init__(self, blocks: Sequence[Block]) -> None:
        self.faults: list[Fault] = []
        self.notices = Notices()
        self.units = TimeUnits()
        self.days: WorkingDays | None = None
        self._blocks = blocks
        self._style = _number_style(blocks)
        self._place = ""
        self.decimal_mark = self._style.mark

    def read(
        self, block: Block, row: int, column: int | None, convert: Callable[[str], Value], path: KeyPath = ()
    ) -> Value | None:
        """A cell's value; None if it is blank or at fault. `path` is where the value was to go."""
        if column is None or is_blank(text := block.sheet.cell(row, column)):
            return None
        title = f" ({block.title(column)[:40]})" if block.kind not in ("preamble", "settings") else ""
        return self.attempt(block.sheet.place(row, column) + title, text, convert, path)

    def attempt(self, place: str, text: str, convert: Callable[[str], Value], path: KeyPath = ()) -> Value | None:
        """The value of some text at a place; None if it is at fault."""
        self._place = place
        try:
            return convert(text)
        except InputError as error:
            self.faults.append(Fault(str(error), place, path))
            return None

    def number(self, text: str) -> float:
        """A cost, a score or another plain number."""
        return self._style.number(text)

    def amount(self, text: str) -> float:
        """A demand or a capacity."""
        return round(self.number(text), DECIMALS)

    def duration(self, text: str, unit: str = "") -> float:
        """A duration or a lag in periods. `unit` is that of a bare number."""
        terms = split_units(text)
        if not terms or (len(terms) > 1 and not all(word for _, word in terms)) or "%" in text:
            raise InputError(f"{shown(str(text))} is not a duration; write it like 3, 3d, 2 wks or 4h")
        if any(is_elapsed(word) for _, word in terms):
            self.notices.add("elapsed time was turned into its average share of working time", self._place)
        periods = [self.units.periods(self.number(numeral), word or unit) for numeral, word in terms]
        return periods[0] if len(periods) == 1 else plain(sum(periods))

    def rate(self, text: str, header: str) -> float:
        """A price for each period. The cell or its header may say what it is for: `$50/hr`, `Cost per week`."""
        amount, slash, word = text.partition("/")
        if slash:
            return self.units.per_period(self.number(amount.strip()), word.strip().lower().rstrip("."))
        unit = unit_after_per(header)
        if unit not in ("", self.units.usual):
            remark = (
                f"durations count {self.units.usual}s unless their header names another unit, so these were converted"
            )
            self.notices.add(remark, shown(str(header)))
        return self.units.per_period(self.number(text), unit)

    def date(self, text: str) -> date:
        """A date in any usual spelling, or as the number that a spreadsheet keeps for it."""
        if serial := _serial_date(text):
            return serial
        return parse_date(text, self._date_order if len(date_readings(text)) > 1 else None)

    def time(self, text: str, *, at_end: bool, unit: str = "") -> float:
        """A point in time, given in periods or as a date. `at_end` says which end of that day is meant."""
        serial = _serial_date(text)
        if serial and self.days and serial.year >= self.days.start.year - 1:
            self.notices.add("a five-digit time was read as a spreadsheet's number for a date", self._place)
        elif not date_readings(text) or (text.isdecimal() and not self.days):
            return self.duration(text, unit)
        if self.days is None:
            raise InputError(f"{shown(str(text))} is a date, but there is no start date; add a row `Start date`")
        return self.days.time_of(self.date(text), at_end=at_end)

    @staticmethod
    def flag(text: str) -> bool:
        """Yes or no."""
        if text.lower() not in _FLAGS:
            raise InputError(f"{shown(str(text))} is neither yes nor no")
        return _FLAGS[text.lower()]

    @cached_property
    def _date_order(self) -> DateOrder | None:
        """The order that the file's other dates show, also those in its notes."""
        return order_shown({text for block in self._blocks for row in block.rows for text in block.sheet.rows[row]})


def _serial_date(text: str) -> date | None:
    days = readings(text).get(".", 0)
    return _SERIAL_ORIGIN + timedelta(int(days)) if _SERIAL_DATES.start <= days < _SERIAL_DATES.stop else None


def _number_style(blocks: Sequence[Block]) -> NumberStyle:
    """The decimal mark that the file's numbers show. Ids such as 1.2 and lists such as 1,2 are no evidence."""
    sheet = next(block.sheet for block in blocks if block.kind == "tasks")
    cells = [(block.sheet, row, column) for block in blocks for row, column in _cells_with_marks(block)]
    texts = {own.cell(row, column) for own, row, column in cells}
    marks = marks_shown(numeral for text in texts for numeral, _ in split_units(text))
    return sheet.style_of(((row, column) for own, row, column in cells if own is sheet), marks)


def _cells_with_marks(block: Block) -> Iterator[tuple[int, int]]:
    skipped = {column for key, column in block.columns.items() if key in _NOT_NUMERIC}
    for column in block.other_columns() if block.kind == "tasks" else ():
        texts = {block.sheet.cell(row, column) for row in block.rows}
        if any(not is_blank(text) and not readings(text) for text in texts):
            skipped.add(column)
    for row in block.rows if block.kind != "preamble" else ():
        for column, text in enumerate(block.sheet.rows[row]):
            if ("." in text or "," in text) and column not in skipped:
                yield row, column
