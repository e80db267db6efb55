"""What a run changes in the project that it was given."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, fields, replace

from metasched.model.errors import InputError, suggestion
from metasched.model.frozen import EMPTY, freeze_lists, freeze_maps
from metasched.model.parts import Limits, Resource
from metasched.model.project import Project
from metasched.model.size_limits import LARGEST_AMOUNT


@dataclass(frozen=True, slots=True)
class Overrides:
    """Other limits and capacities, and activities ruled out with their links."""

    limits: Mapping[str, float] = EMPTY
    capacities: Mapping[str, float] = EMPTY
    ignore_resources: bool = False
    omitted: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        freeze_maps(self, "limits", "capacities")
        freeze_lists(self, "omitted")

    def __bool__(self) -> bool:
        return bool(self.limits or self.capacities or self.ignore_resources or self.omitted)

    def apply(self, project: Project) -> Project:
        """The project as the run sees it."""
        if not self:
            return project
        self._check_names(project)
        omitted = set(self.omitted)
        resources = [replace(each, capacity=self.capacities.get(each.id, each.capacity)) for each in project.resources]
        return project.replace(
            activities=[activity for activity in project.activities if activity.id not in omitted],
            links=[link for link in project.links if omitted.isdisjoint(link.pair)],
            resources=_ample_resources(project) if self.ignore_resources else resources,
            limits=replace(project.limits, **self.limits),
        )

    def _check_names(self, project: Project) -> None:
        for noun, names, known in (
            ("limit", self.limits, {field.name for field in fields(Limits)}),
            ("resource", self.capacities, {resource.id for resource in project.resources}),
            ("activity", self.omitted, project.positions.keys()),
        ):
            for name in names:
                if name not in known:
                    raise InputError(f"overrides: unknown {noun} {name!r}; {suggestion(name, sorted(known))}")


def _ample_resources(project: Project) -> list[Resource]:
    """Capacities at which everything can be done at once."""
    totals = dict.fromkeys((resource.id for resource in project.resources), 0)
    for activity in project.activities:
        most: dict[str, float] = {}
        for mode in activity.modes:
            for id, amount in {**mode.demands, **project.work_content(activity, mode)}.items():
                most[id] = max(most.get(id, 0), amount)
        for id, amount in most.items():
            totals[id] += math.ceil(amount)
    return [replace(each, capacity=min(totals[each.id], LARGEST_AMOUNT), calendar=()) for each in project.resources]
