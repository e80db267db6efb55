"""How heavily a schedule uses each renewable resource."""

import math
from dataclasses import dataclass
from itertools import pairwise

from metasched.model.numbers import Exact, exact, plain
from metasched.model.project import Project
from metasched.model.schedule import Schedule
from metasched.model.usage import LoadStep, load_profiles


@dataclass(frozen=True, slots=True)
class ResourceUse:
    """A resource from time 0 to the makespan. The last of `steps` only marks that end.

    `work` is the load and `available` the capacity, each summed over time. `morr`, the moment of resource
    required, is the sum of t × load(t) with periods counted from 1: the earlier the work is done, the lower.
    """

    id: str
    steps: tuple[LoadStep, ...]
    peak: float
    work: float
    available: float
    morr: float

    @property
    def utilisation(self) -> float:
        """The share of the capacity that is used."""
        return self.work / self.available if self.available else 0


def resource_use(project: Project, schedule: Schedule, *, sized_to_peak: bool = False) -> list[ResourceUse]:
    """Each renewable resource's use. `sized_to_peak` takes its peak as its capacity, for runs that ignored that."""
    end = exact(schedule.makespan)
    uses = []
    for id, profile in load_profiles(project, schedule.activities).items():
        peak = max(step.load for step in profile)
        steps = [step for step in profile if step.time < end] or profile[:1]
        if sized_to_peak:
            steps = [step._replace(capacity=peak) for step in steps]
        steps.append(LoadStep(end, 0, steps[-1].capacity))
        spans = [(step, following.time) for step, following in pairwise(steps)]
        work = sum(step.load * (until - step.time) for step, until in spans)
        available = sum(step.capacity * (until - step.time) for step, until in spans)
        morr = sum(step.load * (_moment(until) - _moment(step.time)) for step, until in spans)
        uses.append(ResourceUse(id, tuple(steps), plain(peak), plain(work), plain(available), plain(morr)))
    return uses


def _moment(time: Exact) -> Exact:
    """The numbers of all periods up to a time, added up; a part of a period counts for that part."""
    whole = math.floor(time)
    return whole * (whole + 1) // 2 + (time - whole) * (whole + 1)
