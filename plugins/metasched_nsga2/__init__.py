"""pymoo's NSGA-II, NSGA-III and SMS-EMOA as optimisers, and any project as a pymoo problem."""

import importlib
from typing import Any

from metasched_nsga2.optimisers import Nsga2, Nsga3, PymooOptimiser, SmsEmoa

# These load pymoo, which listing the plugins should not.
_HOMES = {
    "Breeding": "breeding",
    "GenomeCrossover": "operators",
    "GenomeDuplicates": "operators",
    "GenomeMutation": "operators",
    "GenomeSampling": "operators",
    "ProjectProblem": "problem",
    "genome_operators": "operators",
}
__all__ = ["Nsga2", "Nsga3", "PymooOptimiser", "SmsEmoa", *_HOMES]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f"{__name__}.{_HOMES[name]}"), name)
