"""In Project a deadline only raises a flag, but here it binds. So one that is plainly out of reach is dropped."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations
from typing import NamedTuple

from metasched.formats.shared.draft import Record
from metasched.model.numbers import Exact, exact

_MOST_COMPARED = 300


class _Pressed(NamedTuple):
    slack: Exact
    earliest_finish: Exact
    latest_start: Exact
    demand: Exact
    id: str


def clashing(activities: Sequence[Record], resources: Sequence[Record], starts: Mapping[str, Exact]) -> Iterator[str]:
    """The ids of tasks with deadlines that can neither share a resource nor take turns at it in time."""
    pressed: dict[str, list[_Pressed]] = {}
    for activity in activities:
        id, mode = activity["id"], activity["modes"][0]
        if "deadline" in activity and mode["duration"]:
            latest = exact(activity["deadline"]) - exact(mode["duration"])
            times = latest - starts[id], starts[id] + exact(mode["duration"]), latest
            for resource, demand in mode["demands"].items():
                pressed.setdefault(resource, []).append(_Pressed(*times, exact(demand), id))
    for record in (each for each in resources if each["renewable"]):
        capacity = exact(max(each["capacity"] for each in (record, *record["calendar"])))
        for first, second in combinations(sorted(pressed.get(record["id"], ()))[:_MOST_COMPARED], 2):
            overlap = first.earliest_finish > second.latest_start and second.earliest_finish > first.latest_start
            if overlap and first.demand + second.demand > capacity:
                yield from (first.id, second.id)
