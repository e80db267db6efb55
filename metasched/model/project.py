"""The immutable, validated project."""

import dataclasses
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any

from metasched.model.frozen import FrozenMap, freeze_lists
from metasched.model.numbers import exact, plain
from metasched.model.outline import OFFICE_HOURS, OutlineRow, WorkingHours
from metasched.model.parts import Activity, Costs, Limits, Link, Mode, Resource, Scoring
from metasched.model.validation import validate


@dataclass(frozen=True)
class Project:
    """Activities, the resources that they need and the links between them.

    Making one raises `InputError` with all of its faults. `workdays` counts Monday as 0.
    """

    activities: tuple[Activity, ...]
    resources: tuple[Resource, ...] = ()
    links: tuple[Link, ...] = ()
    costs: Costs = Costs()
    limits: Limits = Limits()
    scoring: Scoring = "sum"
    name: str = ""
    start_date: date | None = None
    workdays: tuple[int, ...] = (0, 1, 2, 3, 4)
    holidays: tuple[date, ...] = ()
    working_hours: WorkingHours = OFFICE_HOURS
    outline: tuple[OutlineRow, ...] = ()

    def __post_init__(self) -> None:
        freeze_lists(self, "activities", "resources", "links", "workdays", "holidays", "working_hours", "outline")
        validate(self)

    def __repr__(self) -> str:
        parts = f"{len(self.activities)} activities, {len(self.resources)} resources, {len(self.links)} links"
        return f"<Project {self.name!r}: {parts}>"

    def replace(self, **changes: Any) -> "Project":
        """A validated copy with some fields changed."""
        return dataclasses.replace(self, **changes)

    @cached_property
    def positions(self) -> Mapping[str, int]:
        """Each activity's place in `activities`, by id."""
        return FrozenMap((activity.id, position) for position, activity in enumerate(self.activities))

    @cached_property
    def renewables(self) -> Mapping[str, Resource]:
        """The resources whose capacity holds per period, by id."""
        return FrozenMap((resource.id, resource) for resource in self.resources if resource.renewable)

    @cached_property
    def stocks(self) -> Mapping[str, Resource]:
        """The non-renewable resources, by id."""
        return FrozenMap((resource.id, resource) for resource in self.resources if not resource.renewable)

    @cached_property
    def flexible_links(self) -> tuple[Link, ...]:
        """The links that may be dropped."""
        return tuple(link for link in self.links if link.flexible)

    def activity(self, id: str) -> Activity:
        """The activity with this id."""
        return self.activities[self.positions[id]]

    def renewable_demands(self, mode: Mode) -> dict[str, float]:
        """What a mode of fixed demand uses in each period that it works."""
        return {id: amount for id, amount in mode.demands.items() if amount and id in self.renewables}

    def work_content(self, activity: Activity, mode: Mode) -> dict[str, int]:
        """The units to deliver of each resource. Empty for a mode of fixed demand."""
        if activity.category in ("A", "B"):
            return {}
        work: Mapping[str, float] = mode.work or {
            id: plain(exact(amount) * exact(mode.normal)) for id, amount in self.renewable_demands(mode).items()
        }
        return {id: int(units) for id, units in work.items() if units}
