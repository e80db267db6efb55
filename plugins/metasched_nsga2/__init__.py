"""pymoo's NSGA-II, NSGA-III and SMS-EMOA as optimisers, and any project as a pymoo problem."""

import importlib
from typing import TYPE_CHECKING

from metasched_nsga2.optimisers import Nsga2, Nsga3, PymooOptimiser, SmsEmoa

__all__ = ["Nsga2", "Nsga3", "ProjectProblem", "PymooOptimiser", "SmsEmoa", "genome_operators"]

if TYPE_CHECKING:
    from metasched_nsga2.operators import genome_operators
    from metasched_nsga2.problem import ProjectProblem
else:
    # These load pymoo, which listing the plugins should not.
    _HOMES = {"ProjectProblem": "problem", "genome_operators": "operators"}

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(importlib.import_module(f"{__name__}.{_HOMES[name]}"), name)
