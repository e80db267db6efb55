"""The default optimiser."""

import math
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, ClassVar

from metasched.plugin import ALL_FEATURES, Feature, Run, load_module
from metasched.plugin.foresight import foresee
from metasched_exact.errors import TooLargeError
from metasched_exact.lagrangian import raise_bound
from metasched_exact.optimiser import Exact
from metasched_exact.sizing import Sizing

Rounds = tuple[tuple[float, bool], ...]
"""CP-SAT's turns beside the search: each one's share of the time left, and whether it keeps to neighbourhoods.

Each begins at the best schedule so far. The last ends early, because CP-SAT takes a moment to stop.
"""

_ROUNDS_FOR_PROOF: Rounds = ((0.1, False), (0.96, False))
_ROUNDS_FOR_PROGRESS: Rounds = ((0.2, False), (0.5, False), (0.9, True))
_NEAR_GAP_IF_TIMED, _NEAR_GAP_WITH_SKILLS = 0.15, 0.06
_OPENING_SCHEDULES = 20_000
"""Too few for a run without limits to conclude that it has stopped improving."""


@dataclass(frozen=True)
class Auto:
    """Proves small projects with CP-SAT, and gives large ones to the memetic search, with CP-SAT beside it."""

    supports: ClassVar[frozenset[Feature]] = ALL_FEATURES - {Feature.RANKINGS}

    def optimise(self, run: Run) -> None:
        """Share the budget by the project's size, and by what has been found."""
        if not run.features <= Exact.supports:
            _search(run)
            return
        sizing = Sizing(run)
        if sizing.tiny and (run.seconds_left is None or run.seconds_left >= 0.5):
            # A proof from here spares the run the loading of the compiled search.
            _prove(run, share=0.8 if len(run.objectives) > 1 else 0.2, threads=1)
        if run.compiled and not run.finished:
            foresee("metasched_memetic.breeding:evolve")
        if len(run.objectives) == 2 and sizing.small and not sizing.tiny:
            run.delegate("nsga2", {"exact": True})
        elif len(run.objectives) > 1:
            if sizing.small and not sizing.tiny:
                _prove(run, share=0.3)
            _search(run)
        elif run.seconds_left is None:
            _share_schedules(run, sizing)
        else:
            _share_time(run, sizing)


def _search(run: Run, **limits: Any) -> None:
    # Even a budget that is already spent is owed one try at a schedule.
    if not run.finished or run.share_spent >= 1:
        run.delegate("nsga2" if len(run.objectives) > 1 else "memetic", **limits)


def _prove(run: Run, *, neighbourhoods: bool = False, **limits: Any) -> None:
    if not run.finished:
        with suppress(TooLargeError):
            run.delegate("exact", {"neighbourhoods": neighbourhoods}, **limits)


def _share_schedules(run: Run, sizing: Sizing) -> None:
    """One after the other, so that neither the clock nor the threads bear on the outcome."""
    raise_bound(run, sizing.seconds)
    if sizing.may_help():
        _search(run, share=0.5)
        if sizing.helps():
            _prove(run, share=0.5)
    _search(run)


def _share_time(run: Run, sizing: Sizing) -> None:
    doubtful = run.open_ended and Feature.LIMITS in run.features
    if not (doubtful or sizing.may_help()):
        raise_bound(run, sizing.seconds)
        _search(run)
        return
    _search(run, share=0.1, schedules=_OPENING_SCHEDULES)
    raise_bound(run, sizing.seconds)
    if doubtful and not run.improvements:
        _search(run, share=0.25)
        if sizing.helps():
            _prove(run, share=0.5)
        if not run.improvements:
            return  # The time that is left goes to finding the limit to blame.
    if sizing.helps():
        _combine(run, sizing)
    _search(run)


def _combine(run: Run, sizing: Sizing) -> None:
    if run.improvements and Feature.MAX_LAGS not in run.features and not _passes_trial(run, sizing):
        return
    if run.open_ended:
        # Such a run ends when the search stalls, which is too soon for a proof beside it.
        _prove(run, seconds=2 if sizing.small else 0.5)
    if run.threads == 1:
        _search(run, share=0.2 if sizing.small else 0.5)
        _prove(run, share=0.7 if sizing.small else 0.4)
    elif not run.finished:
        _side_by_side(run, _ROUNDS_FOR_PROOF if sizing.small else _ROUNDS_FOR_PROGRESS)


def _passes_trial(run: Run, sizing: Sizing) -> bool:
    """Where the search often makes better use of a core, CP-SAT gets a short trial for a proof or a near bound."""
    if not sizing.small:
        _prove(run, share=0.04, threads=1)
        return Feature.TIMED_OBJECTIVES in run.features and _gap(run) <= _NEAR_GAP_IF_TIMED
    if Feature.SKILLS in run.features and run.objectives[0].name == "makespan":
        _prove(run, share=0.12)
        return _gap(run) <= _NEAR_GAP_WITH_SKILLS
    return True


def _gap(run: Run) -> float:
    """How far the bound is from the best value, as a share of that."""
    if run.bound is None or (best := run.best) is None:
        return math.inf
    value = best.value(run.objectives[0].name)
    return abs(value - run.bound) / abs(value) if value else math.inf


def _side_by_side(run: Run, rounds: Rounds) -> None:
    load_module("metasched_exact.optimum")
    threads, random = run.threads // 2, run.random.spawn(1)[0]

    def prove_in_rounds() -> None:
        for share, neighbourhoods in rounds:
            _prove(run, neighbourhoods=neighbourhoods, share=share, threads=threads, random=random)

    with ThreadPoolExecutor(1) as pool:
        helper = pool.submit(prove_in_rounds)
        try:
            _search(run, threads=run.threads - threads)
        finally:
            run.stop()
        helper.result()
