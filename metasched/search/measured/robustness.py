"""Robustness: the slack that a schedule has where a delay would hurt most."""

from functools import lru_cache
from typing import TYPE_CHECKING

from metasched.compiled.struct import Reals
from metasched.compiled.timing import start_up
from metasched.encoding.kernels.population import Population
from metasched.measures.execution.estimates import checked_share
from metasched.search.objectives import Objective

if TYPE_CHECKING:
    from metasched.encoding.encoding import Encoding
    from metasched.measures.execution.networks import Networks

NAMES = ("robustness",)
DEFAULT_FRAC = 0.25


def robustness(frac: float = DEFAULT_FRAC) -> Objective:
    """Slack, up to `frac` of each duration, weighted by successors and demands. Its backward pass costs a schedule."""
    frac = checked_share("frac", frac, DEFAULT_FRAC)

    @lru_cache(maxsize=1)
    def networks(encoding: "Encoding") -> "Networks":
        with start_up.running():
            from metasched.measures.execution.networks import Networks

        return Networks(encoding.project, closures=True)

    def measure(encoding: "Encoding", population: Population) -> Reals:
        network = networks(encoding).of_population(encoding, population)
        from metasched.measures.execution.robustness import robustness_of

        return robustness_of(network, frac)

    return Objective("robustness", measure, maximise=True, schedules=1)


def named(name: str) -> Objective | None:
    """The objective `robustness`."""
    return robustness() if name.lower() in NAMES else None
