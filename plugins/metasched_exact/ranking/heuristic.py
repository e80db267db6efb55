"""Schedules without proofs, for projects on which CP-SAT may not finish."""

from collections.abc import Sequence

from metasched.plugin import Run, ScheduledActivity, make_schedule
from metasched_exact.ranking.plans import Plan

_SHARE = 0.4
_MOST_SCHEDULES = 20_000


def schedule_heuristically(run: Run, plans: Sequence[Plan]) -> None:
    """Fill the run's list by the memetic search, which begins at these plans and lends them its best schedule."""
    _decode(run, plans)
    run.delegate("memetic", share=_SHARE, schedules=_MOST_SCHEDULES)
    _decode(run, plans)


def _decode(run: Run, plans: Sequence[Plan]) -> None:
    """Try each plan with the order and the modes of the best schedule so far."""
    if not plans or run.finished:
        return
    project, best = run.project, run.best
    entries = [best[id] if best and id in best else ScheduledActivity(id, 1, 0, 0) for id in project.positions]
    sketches = [
        make_schedule(project, [entry for entry in entries if entry.id in plan.done], plan.dropped) for plan in plans
    ]
    run.evaluate(run.encoding.encode(sketches), improve=True)
