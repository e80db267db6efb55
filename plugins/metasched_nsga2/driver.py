"""Drives one of pymoo's algorithms by ask and tell, under a run."""

import warnings

from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.termination import NoTermination

from metasched.plugin import Feature, Run
from metasched_nsga2.breeding import Breeding
from metasched_nsga2.ends import seed_ends
from metasched_nsga2.operators import GenomeDuplicates, GenomeSampling
from metasched_nsga2.optimisers import PymooOptimiser
from metasched_nsga2.problem import ProjectProblem

_PATIENCE = 0.75


def drive(optimiser: PymooOptimiser, run: Run) -> None:
    """Search until the run is finished. The run counts, stops and keeps the front; pymoo chooses the survivors."""
    problem = ProjectProblem(run)
    settings = {
        "pop_size": optimiser.population,
        "sampling": GenomeSampling(),
        "mating": Breeding(optimiser.mutations),
        "eliminate_duplicates": GenomeDuplicates(),
    }
    if problem.n_obj > 1:
        seed_ends(run, optimiser.ends)
        algorithm = optimiser.algorithm(problem.n_obj, **settings)
    else:
        # With one objective, every rule of survival comes down to keeping the fittest.
        algorithm = NSGA2(**settings)
    algorithm.setup(problem, termination=NoTermination(), seed=int(run.random.integers(2**63)))
    # NSGA-III switches off all of the process's warnings.
    with warnings.catch_warnings():
        algorithm.tell(algorithm.evaluator.eval(problem, algorithm.ask()))
        while not (run.finished or _hopeless(run)):
            if (children := algorithm.ask()) is not None:
                algorithm.tell(children)
            # pymoo gives up after a brood without a new point; only the run may decide that.
            algorithm.termination.force_termination = False


def _hopeless(run: Run) -> bool:
    """When nothing has met the limits for so long, the rest of the budget is better spent on finding out why."""
    return not run.improvements and Feature.LIMITS in run.features and run.share_spent > _PATIENCE
