import numpy as np
import pytest
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.algorithms.moo.spea2 import SPEA2
from pymoo.algorithms.soo.nonconvex.ga import GA
from pymoo.core.population import Population
from pymoo.optimize import minimize

import metasched
from metasched.model.overrides import Overrides
from metasched_nsga2 import ProjectProblem, genome_operators


@pytest.fixture(scope="module")
def house():
    return metasched.read("example:house")


@pytest.mark.parametrize("kind", [NSGA2, SPEA2])
def test_solutions_are_schedules_with_the_values_that_pymoo_saw(house, kind):
    project = Overrides(limits={"deadline": 38}).apply(house)
    problem = ProjectProblem(project)
    found = minimize(problem, kind(pop_size=30, **genome_operators()), ("n_gen", 8), seed=1, save_history=True)
    assert len(found.X) > 3
    for solution, values in zip(found.X, found.F):
        plan = problem.schedule(solution)
        assert metasched.check(project, plan)
        assert values == pytest.approx([plan.makespan, plan.cost, -plan.quality])
    assert problem.result().best.makespan <= found.F[:, 0].min()


def test_pymoos_seed_decides(house):
    problem = ProjectProblem(house, ["makespan", "cost"])
    one, two, other = (minimize(problem, NSGA2(20, **genome_operators()), ("n_gen", 3), seed=s) for s in (1, 1, 2))
    assert np.array_equal(one.pop.get("X"), two.pop.get("X"))
    assert not np.array_equal(one.pop.get("X"), other.pop.get("X"))


def test_one_objective_suits_a_plain_genetic_algorithm(house):
    problem = ProjectProblem(house, ["makespan"])
    found = minimize(problem, GA(20, **genome_operators()), ("n_gen", 3), seed=1)
    assert found.F[0] == problem.schedule(found.X).makespan == problem.result().best.makespan


def test_duplicates_are_removed():
    own, others = Population.new(X=np.array([[1, 2], [2, 1], [1, 2], [3, 3]])), Population.new(X=np.array([[3, 3]]))
    assert genome_operators()["eliminate_duplicates"].do(own, others).get("X").tolist() == [[1, 2], [2, 1]]


def test_an_impossible_project_is_refused(house):
    with pytest.raises(metasched.InputError, match="the deadline of 3 cannot be met"):
        ProjectProblem(Overrides(limits={"deadline": 3}).apply(house))
