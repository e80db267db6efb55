"""The cost: fixed, per period, of the modes, of crashing and delaying, and of the resources' time."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import astuple, dataclass

from metasched.model.features import Feature, features_of
from metasched.model.numbers import exact, plain
from metasched.model.parts import Activity, Mode
from metasched.model.project import Project
from metasched.model.schedule import ScheduledActivity
from metasched.model.skills import able_resources
from metasched.model.units import longest_working, shortest_span
from metasched.model.usage import full_segments, mode_of, periods_worked
from metasched.objectives.definition import Definition, Plan, Usable, lacking


@dataclass(frozen=True, slots=True)
class CostBreakdown:
    """The terms of a schedule's cost. They add up to it, so `delay_savings` is not positive."""

    fixed: float
    overhead: float
    modes: float
    crashing: float
    delay_savings: float
    resources: float = 0


def cost_breakdown(project: Project, activities: Sequence[ScheduledActivity]) -> CostBreakdown:
    """What scheduled activities cost, term by term."""
    makespan = Plan(activities).makespan
    features = features_of(project)
    changes = [_change_cost(project, entry, makespan) for entry in (activities if Feature.CRASHING in features else ())]
    terms = (
        [project.costs.fixed],
        [project.costs.per_period * makespan],
        [mode_of(project, entry).cost for entry in activities],
        [crashing for crashing, _ in changes],
        [saving for _, saving in changes],
        [_resource_cost(project, entry) for entry in (activities if Feature.COST_RATES in features else ())],
    )
    return CostBreakdown(*(plain(math.fsum(term)) for term in terms))


def own_cost(project: Project, entry: ScheduledActivity, makespan: float) -> float:
    """All that one activity costs."""
    return math.fsum(
        [mode_of(project, entry).cost, *_change_cost(project, entry, makespan), _resource_cost(project, entry)]
    )


def _change_cost(project: Project, entry: ScheduledActivity, makespan: float) -> tuple[float, float]:
    """What crashing costs, and what delaying does, with interest until the end. Work that has begun is neither."""
    mode = mode_of(project, entry)
    if mode.shortest == mode.longest or project.activity(entry.id).actuals:
        return 0, 0
    saved = float(exact(mode.normal) - periods_worked(entry))
    priced_periods = saved + (makespan - entry.start) * project.costs.interest
    return mode.crash_cost * priced_periods * (saved > 0), mode.delay_saving * priced_periods * (saved < 0)


def _resource_cost(project: Project, entry: ScheduledActivity) -> float:
    if Feature.COST_RATES not in features_of(project):
        return 0
    spans = full_segments(project, entry)
    return math.fsum(float(exact(each.finish) - exact(each.start)) * rate_of(project, each.use) for each in spans)


def rate_of(project: Project, units: Mapping[str, float]) -> float:
    """What some units of resources cost for a period."""
    rated = project.renewables if Feature.COST_RATES in features_of(project) else {}
    return math.fsum(amount * rated[id].cost_rate for id, amount in units.items() if id in rated) if rated else 0


def cost_range(project: Project, activity: Activity, mode: Mode) -> tuple[float, float]:
    """The least and the most that an activity can cost in a mode, without interest."""
    if mode.shortest == mode.longest and Feature.COST_RATES not in features_of(project):
        return mode.cost, mode.cost
    staff = [[need.count * each.cost_rate for each in able_resources(project, need)] or [0] for need in mode.skills]
    rates = math.fsum(map(min, staff)), math.fsum(map(max, staff))
    if work := project.work_content(activity, mode):
        own = mode.cost + rate_of(project, work)
        periods = shortest_span(project, activity, mode), longest_working(project, activity, mode)
        return own + rates[0] * periods[0], own + rates[1] * periods[1]
    crashed = mode.cost + mode.crash_cost * (mode.normal - mode.shortest)
    corners = (mode.shortest, crashed), (mode.normal, mode.cost), (mode.longest, least_cost(mode))
    costs = [own + periods * (rate + rate_of(project, mode.demands)) for periods, own in corners for rate in rates]
    return min(costs), max(costs)


def least_cost(mode: Mode) -> float:
    """A mode's cost when it is delayed as far as it may be, without interest.

    Parameters
    ----------
    mode
        Any mode.
    """
    return mode.cost - mode.delay_saving * (mode.longest - mode.normal)


class Cost(Definition):
    """The sum of `cost_breakdown`."""

    name, limit = "cost", "budget"

    def value(self, project: Project, plan: Plan) -> float:
        return math.fsum(astuple(cost_breakdown(project, plan.activities)))

    def bound(self, project: Project, usable: Usable, makespan: float) -> float:
        cheapest = (
            min([cost_range(project, activity, mode)[0] for mode in modes.values()] + [0] * activity.flexible)
            for activity, modes in zip(project.activities, usable)
        )
        overhead = project.costs.per_period * makespan if project.costs.per_period else 0
        return project.costs.fixed + overhead + math.fsum(cheapest)

    def span(self, project: Project, longest: float) -> float:
        held = longest * project.costs.interest
        dearest = (
            max(
                max(map(abs, cost_range(project, each, mode)))
                + (mode.crash_cost + mode.delay_saving) * (mode.longest + held)
                for mode in each.modes
            )
            for each in project.activities
        )
        return 1 + project.costs.per_period * longest + math.fsum(dearest)

    def mode_price(self, project: Project, activity: Activity, index: int) -> float:
        mode = activity.modes[index]
        return cost_range(project, activity, mode)[0] if Feature.COST_RATES in features_of(project) else mode.cost

    def time_price(self, project: Project) -> float:
        return project.costs.per_period

    def why_constant(self, project: Project) -> str:
        varies = project.costs.per_period or can_economise(project)
        return "" if varies else lacking("no choice changes it, for lack of costs")


def can_economise(project: Project) -> bool:
    """Whether two plans of one makespan can differ in their cost."""
    for activity in project.activities:
        costs = {cost for mode in activity.modes for cost in cost_range(project, activity, mode)}
        if len(costs | {0} if activity.flexible else costs) > 1:
            return True
    return False
