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

_SHARE_FOR_A_FIRST_SCHEDULE = 0.75
_VAIN_CHILDREN_PER_ACTIVITY = 200


def drive(optimiser: PymooOptimiser, run: Run) -> None:
    """Search until the run is finished. The run counts, stops and keeps the front; pymoo chooses the survivors."""
    problem = ProjectProblem(run)
    if problem.n_obj > 1:
        seed_ends(run, optimiser.seeding)
    # NSGA-III switches off all of the process's warnings.
    with warnings.catch_warnings():
        _evolve(optimiser, problem, warm=True)
        while not _over(run):
            _evolve(optimiser, problem, warm=False)


def _evolve(optimiser: PymooOptimiser, problem: ProjectProblem, *, warm: bool) -> None:
    """One population, until it has long stood still."""
    run, breeding = problem.run, Breeding()
    settings = {
        "pop_size": optimiser.population,
        "sampling": GenomeSampling(warm=warm),
        "mating": breeding,
        "eliminate_duplicates": GenomeDuplicates(),
    }
    # With one objective, every rule of survival comes down to keeping the fittest.
    algorithm = optimiser.algorithm(problem.n_obj, **settings) if problem.n_obj > 1 else NSGA2(**settings)
    algorithm.setup(problem, termination=NoTermination(), seed=int(run.random.integers(2**63)))
    algorithm.tell(algorithm.evaluator.eval(problem, algorithm.ask()))
    patience = _VAIN_CHILDREN_PER_ACTIVITY * len(run.project.activities)
    while not _over(run) and breeding.in_vain <= max(patience, breeding.bred // 3):
        if (children := algorithm.ask()) is not None:
            algorithm.tell(children)
        # pymoo gives up after one brood without a new point.
        algorithm.termination.force_termination = False


def _over(run: Run) -> bool:
    """When nothing has met the limits for long, the rest of the budget is better spent on finding out why."""
    blocked = Feature.LIMITS in run.features and not run.improvements
    return run.finished or (blocked and run.share_spent > _SHARE_FOR_A_FIRST_SCHEDULE)
