"""Proves the best schedule of a run's project."""

from metasched.plugin import Feature, Run
from metasched_exact.model.project import ProjectModel
from metasched_exact.solver import Solver


def prove_optimum(run: Run) -> None:
    """Search by score, then structure score, then the objective."""
    objective = run.objectives[0].name
    scores = ["score", "structure_score"] if Feature.OPTIONAL_PARTS in run.features else []
    totals = list(dict.fromkeys([*scores, objective]))
    start = run.best
    latest = start.makespan if start and totals == ["makespan"] else None
    solver = Solver(run, ProjectModel(run.project, latest))
    outcome = solver.best(totals, start=start, on_bound=run.prove_bound if totals[-1] == objective else lambda _: None)
    if outcome.proved and outcome.schedule:
        run.prove_optimal()
    elif outcome.proved:
        run.prove_infeasible()
