"""Reasons why a project has no schedule that are seen without searching."""

import math

from metasched.model.cycles import impossible_cycle
from metasched.model.numbers import exceeds, plain
from metasched.search.record import Record


def first_obstacle(record: Record) -> str:
    """A proved reason for infeasibility, or nothing."""
    project = record.project
    if record.usable.obstacle:
        return record.usable.obstacle
    # Validation has looked at the minimum lags alone.
    capped = any(link.max_lag is not None for link in project.links)
    if capped and (cycle := impossible_cycle(project, with_max_lags=True)):
        return str(cycle)
    bounds, limits = record.bounds, project.limits
    if math.isinf(bounds["makespan"]):
        return "the links form a cycle that none of the usable modes can meet"
    for limit, total in (("deadline", "makespan"), ("budget", "cost")):
        if (most := getattr(limits, limit)) is not None and exceeds(bounds[total], most, scale=1):
            return f"the {limit} of {most} cannot be met: the {total} is at least {plain(bounds[total])}"
    for total in ("quality", "score", "structure_score"):
        if (least := getattr(limits, f"min_{total}")) is not None and exceeds(least, bounds[total]):
            return f"the min_{total} of {least} cannot be met: the {total} is at most {plain(bounds[total])}"
    return ""
