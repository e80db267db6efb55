"""Runs the compiled islands: how many, how large, and when they begin afresh."""

import math

import numpy as np

from metasched.plugin import Encoding, Feature, Population, Run
from metasched.plugin.foresight import foresee
from metasched.plugin.kernels import zeros
from metasched.plugin.weighting import can_weigh_constraints, weigh_constraints
from metasched_memetic.island import Island
from metasched_memetic.migration import IslandRing

_SMALLEST, _LARGEST = 4, 500
_MOST_GENES = 2_000_000
# Rough speeds, used only to size the population for a time limit.
_PLAIN_STEPS_PER_SECOND, _GENERAL_STEPS_PER_SECOND = 3e7, 1e7
# Under a schedule budget the islands must not depend on the threads. With fewer schedules than this, one is best.
_SCHEDULES_PER_ISLAND = 50_000
_MOST_COUNTED_ISLANDS = 8
_INBOX = 16
# Where constraints are weighted, breeding only opens an epoch, and the epoch ends after so many schedules for each
# pair of activities without a gain.
_OPENING_SHARE, _SHORTEST_OPENING, _PATIENCE = 0.07, 800, 25


def search_in_epochs(run: Run, size: int | None) -> None:
    """Evolve islands until the run is finished. An epoch that ends earlier is followed by a fresh one."""
    foresee("metasched_memetic.breeding:evolve")
    workers = [run.worker() for _ in range(_island_count(run))]
    count = run.encoding.size
    # More schedules than this gain little in one population.
    longest = 300 * count**2 + 2000
    planned = min(longest, 50 * count + 1000) if run.open_ended else longest
    seeded, child_cost = True, 1 + workers[0].window_passes
    # Under maximum lags, times from two schedules seldom fit together. The direct decoder has no true ones.
    by_times = run.encoding.arrays.guide.revises and (Feature.MAX_LAGS not in run.features or child_cost > 1)
    weighs = _affordable(run) >= 2 * _SHORTEST_OPENING and can_weigh_constraints(run)
    while seeded or not run.finished:
        schedules = min(planned, _affordable(run) / len(workers))
        patience = min(planned, _PATIENCE * count**2 + _SHORTEST_OPENING)
        if weighs := weighs and schedules >= 2 * _SHORTEST_OPENING:
            schedules = max(_SHORTEST_OPENING, _OPENING_SHARE * min(schedules, patience))
        members = size or _population_size(schedules, len(run.encoding.gene_sizes), child_cost)
        run.note("", parameters={"population": members})
        islands = [_island(run, members, by_times) for _ in workers]
        IslandRing(run, workers, islands, schedules if weighs else planned).evolve(_INBOX if seeded else 0)
        if weighs and not run.finished:
            # Weighting that has gained nothing is not worth another epoch.
            best = Population.join([island.members.best() for island in islands])
            weighs = bool(best.feasible.all()) and weigh_constraints(run, workers, best, patience)
        planned, seeded = min(longest, 4 * planned), False


def _island_count(run: Run) -> int:
    if run.seconds_left is not None:
        return run.threads
    islands = max(1, (run.schedules_left or 0) // _SCHEDULES_PER_ISLAND)
    return min(2 if islands < 100 else _MOST_COUNTED_ISLANDS, islands)


def _affordable(run: Run) -> float:
    """About how many schedules are left."""
    speed = _PLAIN_STEPS_PER_SECOND if run.encoding.arrays.plain else _GENERAL_STEPS_PER_SECOND
    by_time = math.inf if run.seconds_left is None else run.seconds_left * run.threads * speed / run.encoding.size
    return min(by_time, math.inf if run.schedules_left is None else run.schedules_left)


def _population_size(schedules: float, genes: int, child_cost: int) -> int:
    # Passes that improve window by window need fewer generations.
    share, generations = (1.0, 25) if child_cost > 1 else (0.6, 50)
    size = min(share * math.sqrt(schedules / child_cost), schedules / child_cost / generations)
    return max(_SMALLEST, int(min(size, _LARGEST, _MOST_GENES / genes)))


def _first_radius(encoding: Encoding, by_times: bool) -> float:
    if by_times:
        # In a longer schedule, the same freedom for each activity is a smaller share of the makespan.
        return float(0.062 * min(1.7, (120 / encoding.size) ** 0.8))
    delays, arrays = encoding.gene_slices["delays"], encoding.arrays
    # Where every activity has a delay gene, each moved start counts twice, and near copies would crowd out other modes.
    waits = arrays.layout.varying_modes and delays.stop - delays.start == encoding.size and not arrays.guide.revises
    return 0.4 if waits else 0.07


def _island(run: Run, size: int, by_times: bool) -> Island:
    encoding = run.encoding
    members = encoding.population(size)
    # Until a member has been replaced, it is near to no schedule.
    members.starts[:] = -(2**40)
    child = encoding.population(1)
    by_makespan = run.objectives[0].name == "makespan"
    # Where the improvement sets the times, random delays only get in its way.
    timed = not run.features.isdisjoint((Feature.TIMED_OBJECTIVES, Feature.MEASURED_OBJECTIVES)) and run.improves
    only_modes = not any(
        span.stop > span.start for kind, span in encoding.gene_slices.items() if kind not in ("modes", "delays")
    )
    return Island(
        by_makespan=by_makespan,
        tie=0.99 * encoding.time_unit if by_makespan else 1e-6,
        improving=0.9 if timed else 0.5,
        by_times=by_times,
        first_radius=_first_radius(encoding, by_times),
        margin=1 + (min(0.04, 3 / encoding.size) if encoding.arrays.plain else 0.12),
        moves=1 if by_times else 1.5,
        gene_changes=0.3 if timed and only_modes else 1.5,
        members=members,
        culprits=np.full(size, -1),
        size=size,
        founders=2 * size if size > _SMALLEST else size,
        inbox=encoding.population(_INBOX),
        child=child,
        order=child.order[0],
        genes=child.genes[0],
        starts=child.starts[0],
        work_before=zeros(encoding.size + 1, float),
    )
