"""What a sweep of the budget or the deadline found (Shafiee et al. 2021, section 7)."""

import math
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from metasched.formats import result_json
from metasched.model.numbers import plain
from metasched.model.project import Project
from metasched.model.result import Result
from metasched.model.totals import cost_breakdown

Swept = Literal["budget", "deadline"]


class StepFigures(NamedTuple):
    """A step's plan in the terms of the paper's table 4. The cost is `base_cost + crashing_cost - delay_savings`."""

    makespan: float
    base_cost: float
    """Fixed cost, overhead and the modes' costs."""
    crashing_cost: float
    delay_savings: float
    cost: float
    quality: float
    score: float


class Step(NamedTuple):
    """One value of the limit, and the ordinary result of a search under it."""

    limit: float
    result: Result

    @property
    def figures(self) -> StepFigures | None:
        """None for a step without a schedule."""
        if not self.result.solutions:
            return None
        plan = self.result.best
        terms = cost_breakdown(self.result.project, plan.activities)
        base = plain(math.fsum((terms.fixed, terms.overhead, terms.modes)))
        return StepFigures(
            plan.makespan, base, terms.crashing, -terms.delay_savings, plan.cost, plan.quality, plan.score
        )


@dataclass(frozen=True)
class Sweep:
    """The steps from the loosest limit to the tightest. `notes` say why there are none, if so."""

    project: Project = field(repr=False)
    vary: Swept
    steps: tuple[Step, ...]
    notes: tuple[str, ...] = ()
    interrupted: bool = False

    def table(self) -> list[dict[str, Any]]:
        """A record per step, as `pandas.DataFrame` takes them. Figures are None where there is no schedule."""
        blank = dict.fromkeys(StepFigures._fields)
        return [
            {
                self.vary: step.limit,
                "status": step.result.status,
                **(found._asdict() if (found := step.figures) else blank),
            }
            for step in self.steps
        ]


def sweep_json(sweep: Sweep) -> dict[str, Any]:
    """The content of a sweep's file. Each step holds an ordinary result."""
    steps = [record | {"result": result_json(step.result)} for record, step in zip(sweep.table(), sweep.steps)]
    return {
        "format": 1,
        "vary": sweep.vary,
        "notes": list(sweep.notes),
        "interrupted": sweep.interrupted,
        "steps": steps,
    }


def round_limits(least: float, most: float, count: int, finest: float) -> list[float]:
    """At most `count` round values, at least `finest` apart, from just below `least` to `most` or just above it."""
    gap = max((most - least) / max(1, count - 2) or abs(most) / 100, finest) or 1
    power = 10.0 ** math.floor(math.log10(gap))
    for step in (power * factor for factor in (1, 2, 5, 10, 20, 50) if power * factor >= gap * (1 - 1e-9)):
        first, last = math.ceil(least / step - 1e-9) - 1, math.ceil(most / step - 1e-9)
        if last - first < count:
            break
    return [plain(round(index * step, 9)) for index in range(last, first - 1, -1)][:count]
