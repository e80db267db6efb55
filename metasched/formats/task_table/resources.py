"""A task table's resources: from `Capacity` and `Stock` rows, from a table of their own, or only named by tasks."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

from metasched.formats.shared.draft import Places, Record
from metasched.formats.sheets.ids import Directory, whole_id
from metasched.formats.sheets.numerals import is_blank, readings
from metasched.formats.task_table.blocks import Block
from metasched.formats.task_table.cells import Cells, Value
from metasched.formats.task_table.columns import resource_name
from metasched.formats.task_table.headers import ROW_LABELS, bare, key_of
from metasched.formats.task_table.rows import Row
from metasched.model.checks import shown
from metasched.model.errors import MOST_FAULTS_SHOWN, Fault, InputError, suggestion
from metasched.model.numbers import exact, plain
from metasched.model.size_limits import LARGEST_AMOUNT

_RENEWABLE_TYPES = dict.fromkeys(["work", "renewable", "labour", "labor", "people", "person", "equipment", "r"], True)
_RENEWABLE_TYPES |= dict.fromkeys(["material", "nonrenewable", "consumable", "stock", "cost", "n"], False)
_ASSIGNMENT = re.compile(r"\s*+((?:[^;,\[\]\n])++)(?:\[([^\[\]]*+)\])?\s*+(?:[;,\n]\s*+|$)+")
_NEVER_RESOURCES = ("id", "name", "duration", "predecessors", "cost", "quality")


@dataclass(frozen=True, slots=True)
class Price:
    """What one unit of a resource costs for each period, and once for each task."""

    per_period: float = 0
    per_use: float = 0


class Resources:
    """The resources while a table is read."""

    def __init__(self, cells: Cells, places: Places) -> None:
        self.records: list[Record] = []
        self.prices: dict[str, Price] = {}
        self._cells, self._places = cells, places
        self._aliases: list[tuple[str, str]] = []
        self._undeclared: dict[str, Record] = {}
        self._has_table = False
        self._directory = Directory(())

    def add_from_row(self, row: Row, *, renewable: bool) -> None:
        """Each column with a value in a `Capacity` or `Stock` row is a resource."""
        block, keys = row.block, {column: key for key, column in row.block.columns.items()}
        for column, text in enumerate(block.sheet.rows[row.number]):
            is_label = keys.get(column) in ("id", "name") or key_of(text, ROW_LABELS)
            if is_label or not block.title(column) or (not readings(text) and _holds_notes(block, column)):
                continue
            before, place = len(self._cells.faults), block.sheet.place(row.number, column)
            capacity = self._cells.read(*row, column, self._cells.amount)
            if capacity is not None and keys.get(column) in _NEVER_RESOURCES:
                cause = (
                    f"{shown(block.title(column))} is no resource; to limit the cost, add a Budget row above the header"
                )
                self._cells.faults.append(Fault(cause, place))
            elif capacity is not None or len(self._cells.faults) > before:
                block.columns.pop(keys.get(column, ""), None)
                self._add(resource_name(block, column), capacity or 0, renewable, place)

    def add_from_table(self, block: Block) -> None:
        """Read a table with a row for each resource."""
        self._has_table = True
        for row in (Row(block, number) for number in block.rows):
            read = partial(self._read, row)
            id = str(row.text("name")) or whole_id(row.text("id"))
            if key_of(row.text("id") or id, ROW_LABELS) == "total":
                self._cells.notices.add("a row of totals was passed over", row.place())
                continue
            if not id:
                self._cells.faults.append(Fault("the resource has no name; give it one", row.place("name")))
                continue
            stated = [read("renewable", self._cells.flag), read("type", _is_renewable), not row.has("stock")]
            renewable = next(value for value in stated if value is not None)
            key = "stock" if row.has("stock") else "capacity"
            self._add(id, read(key, self._cells.amount), renewable, row.place(key))
            self._aliases.append((row.text("id"), id))
            rate = (
                read("rate", partial(self._cells.rate, header=block.heading("rate")) if renewable else self._price) or 0
            )
            per_use = read("cost_per_use", self._cells.number) or 0
            self.prices[id] = Price(rate, per_use) if renewable else Price(0, rate + per_use)
        for column in block.other_columns():
            self._cells.notices.add("these columns of the resource table were not read", shown(block.title(column)))

    def close(self) -> None:
        """End the declarations, so that names can be looked up."""
        self._directory = Directory((record["id"] for record in self.records), self._aliases)

    def columns_in(self, block: Block) -> dict[int, str]:
        """The columns of a task table that hold demands, with their resources."""
        found = {column: self._directory.find(resource_name(block, column)) for column in block.other_columns()}
        return {column: id for column, id in found.items() if id}

    def add_windows(self, block: Block) -> None:
        """Read a table of spans in which a resource has another capacity. A finish date is the span's last day."""
        positions = {record["id"]: index for index, record in enumerate(self.records)}
        for row in (Row(block, number) for number in block.rows):
            if id := self._cells.attempt(row.place("resource"), row.text("resource"), self._declared):
                calendar = self.records[positions[id]].setdefault("calendar", [])
                self._places["resources", positions[id], "calendar", len(calendar)] = row.place()
                start, finish = (
                    self._read(row, key, partial(self._cells.time, at_end=key == "finish", unit=block.time_unit(key)))
                    for key in ("start", "finish")
                )
                calendar.append(
                    {"start": start, "finish": finish, "capacity": self._read(row, "capacity", self._cells.amount)}
                )

    def assignments(self, text: str) -> dict[str, float]:
        """The amounts in a cell such as `Crane;Crew[200%]`. A bare name is one unit."""
        if id := self._directory.find(text):
            return {id: 1}
        name, _, units = text.rpartition("[")
        if units.endswith("]") and (id := self._directory.find(name.strip())):
            return {id: self._units(units[:-1])}
        if ";" in text:
            # Cutting after the brackets first leaves a semicolon within a name alone.
            parts = [part.strip() for part in re.split(r"(?<=\]);" if "];" in text else ";", text) if part.strip()]
            return {id: amount for part in parts for id, amount in self.assignments(part).items()}
        if not re.fullmatch(f"(?:{_ASSIGNMENT.pattern})++", text):
            raise InputError(f"{shown(text)} is not a list of resources; write it like Crane;Crew[200%]")
        return {
            self._named(name.strip()): self._units(units) if units else 1 for name, units in _ASSIGNMENT.findall(text)
        }

    def fill_capacities(self, activities: Sequence[Record]) -> None:
        """Give a resource without a capacity enough for any one task, and a material enough for all."""
        open_ended = {record["id"]: record for record in self.records if record["capacity"] is None}
        needs: dict[str, list[float]] = {id: [] for id in open_ended}
        for activity in activities if open_ended else ():
            for id in open_ended.keys() & {id for mode in activity["modes"] for id in mode["demands"]}:
                needs[id].append(max(mode["demands"].get(id, 0) for mode in activity["modes"]))
        for id, record in open_ended.items():
            amounts = [amount for amount in needs[id] if 0 <= amount <= LARGEST_AMOUNT]
            record["capacity"] = max([1, *amounts]) if record["renewable"] else plain(sum(map(exact, amounts)))
            if record["renewable"]:
                remark = "no capacity is given, so each of these resources has as much as one task needs at most"
                self._cells.notices.add(remark, f"{id} ({record['capacity']})")

    def _read(self, row: Row, key: str, convert: Callable[[str], Value]) -> Value | None:
        return self._cells.read(*row, row.block.columns.get(key), convert)

    def _add(self, id: str, capacity: float | None, renewable: bool, place: str) -> None:
        self._places["resources", len(self.records)] = place
        self.records.append({"id": id, "capacity": capacity, "renewable": renewable})

    def _declared(self, name: str) -> str:
        if id := self._directory.find(name):
            return id
        remedy = f"; {suggestion(name, self._directory.ids)}" if len(self._cells.faults) < MOST_FAULTS_SHOWN else ""
        raise InputError(f"unknown resource {shown(name)}{remedy}")

    def _named(self, name: str) -> str:
        """Without a table of resources, naming one is enough to make it."""
        if self._has_table or self._directory.find(name):
            return self._declared(name)
        if readings(name):
            raise InputError(f"{shown(name)} is no resource's name; for a column of amounts, add a row `Capacity`")
        if name.casefold() not in self._undeclared:
            self._add(name, None, True, "")
            self._undeclared[name.casefold()] = self.records[-1]
        return str(self._undeclared[name.casefold()]["id"])

    def _units(self, text: str) -> float:
        """`200%`, or an amount with a material's label: `5 tons`."""
        if "/" in text:
            raise InputError(f"{shown(text)} is a rate; give the whole amount that the task takes")
        return self._cells.amount(re.sub(r"(?<=\d)\s?[^\W\d].*", "", text.strip()[:60]))

    def _price(self, text: str) -> float:
        """A material's price, also with its label: `$30/ton`."""
        return self._cells.number(text.partition("/")[0].strip() if "/" in text else text)


def _holds_notes(block: Block, column: int) -> bool:
    """Whether a column's other cells are no numbers either, so that a remark in the Capacity row is no slip."""
    texts = [text for row in block.rows if not is_blank(text := block.sheet.cell(row, column))]
    return 2 * sum(bool(readings(text)) for text in texts) < len(texts)


def _is_renewable(text: str) -> bool:
    if bare(text)[0] not in _RENEWABLE_TYPES:
        raise InputError(f"unknown type of resource {shown(text)}; use Work or Material")
    return _RENEWABLE_TYPES[bare(text)[0]]
