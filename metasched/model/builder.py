"""Builds a project step by step."""

from collections.abc import Iterable, Mapping
from dataclasses import fields, replace
from typing import Any, TypeVar

from metasched.model.errors import Fault, InputError, suggestion
from metasched.model.parts import Activity, Costs, Lag, Limits, Link, LinkType, Mode, Resource, Window
from metasched.model.project import Project

Part = TypeVar("Part", Activity, Mode, Link, Costs, Limits)


def _keys(kind: type[Any]) -> list[str]:
    return [field.name for field in fields(kind)]


def _refuse_unknown(place: str, given: Iterable[str], known: list[str]) -> None:
    if faults := [Fault(f"unknown key {key!r}; {suggestion(key, known)}", place) for key in given if key not in known]:
        raise InputError(faults)


def _changed(part: Part, place: str, details: Mapping[str, Any]) -> Part:
    _refuse_unknown(place, details, _keys(type(part)))
    return replace(part, **details)


class Builder:
    """Collects a project's parts. `details` are the keys of the project file, and `build` checks them all."""

    def __init__(self, name: str = "", **details: Any) -> None:
        _refuse_unknown("project", details, ["scoring", "start_date", "workdays", "holidays", "working_hours"])
        self._settings = {"name": name, **details}
        self._resources: list[Resource] = []
        self._activities: dict[str, Activity] = {}
        self._links: list[Link] = []
        self._costs, self._limits = Costs(), Limits()

    def add_resource(
        self,
        id: str,
        capacity: float,
        *,
        renewable: bool = True,
        calendar: Iterable[Window | tuple[float, float, float]] = (),
    ) -> str:
        """Add a resource and return its id. `calendar` holds `(start, finish, capacity)` windows."""
        windows = tuple(each if isinstance(each, Window) else Window(*each) for each in calendar)
        self._resources.append(Resource(id, capacity, renewable, windows))
        return id

    def add_activity(
        self,
        id: str,
        duration: float | None = None,
        demands: Mapping[str, float] | None = None,
        *,
        after: str | Iterable[str] = (),
        **details: Any,
    ) -> str:
        """Add an activity and return its id. A duration, or any key of a mode, gives its first mode.

        `after` names the activities that must finish before it starts.
        """
        place = f"activity {id!r}"
        if id in self._activities:
            raise InputError(Fault("this id is repeated; use add_mode for another way of doing it", place))
        _refuse_unknown(place, details, _keys(Activity) + _keys(Mode))
        of_mode = {key: details.pop(key) for key in _keys(Mode) if key in details}
        self._activities[id] = replace(Activity(id, ()), **details)
        if duration is not None or demands or of_mode:
            self.add_mode(id, duration, demands, **of_mode)
        for predecessor in [after] if isinstance(after, str) else after:
            self.add_link(predecessor, id)
        return id

    def add_mode(
        self, activity: str, duration: float | None = None, demands: Mapping[str, float] | None = None, **details: Any
    ) -> int:
        """Add a way of doing an activity, and return its number, counted from 1."""
        if activity not in self._activities:
            raise InputError(f"unknown activity {activity!r}; {suggestion(activity, self._activities)}")
        mode = _changed(Mode(duration, dict(demands or {})), f"activity {activity!r}", details)
        modes = (*self._activities[activity].modes, mode)
        self._activities[activity] = replace(self._activities[activity], modes=modes)
        return len(modes)

    def add_link(self, predecessor: str, successor: str, type: LinkType = "FS", lag: Lag = 0, **details: Any) -> None:
        """Link two activities."""
        place = f"link {predecessor!r} -> {successor!r}"
        self._links.append(_changed(Link(predecessor, successor, type, lag), place, details))

    def set_costs(self, **costs: float) -> None:
        """Set `fixed`, `per_period` or `interest`."""
        self._costs = _changed(self._costs, "costs", costs)

    def set_limits(self, **limits: float) -> None:
        """Set `deadline`, `budget`, `min_quality`, `min_score` or `min_structure_score`."""
        self._limits = _changed(self._limits, "limits", limits)

    def build(self) -> Project:
        """The validated project."""
        parts = tuple(self._activities.values()), tuple(self._resources), tuple(self._links)
        return Project(*parts, self._costs, self._limits, **self._settings)
