"""`exact` against plain enumeration."""

from hypothesis import given, settings, strategies

from metasched import solve
from metasched.model.schedule import TOTALS
from metasched.search.objectives import resolve_objective
from metasched.search.request import Request
from metasched.search.searching import search
from tests.support import brute_force

OBJECTIVES = strategies.sampled_from(["makespan", "cost", "quality"])


@given(brute_force.tiny_projects(), OBJECTIVES)
def test_the_optimum_is_that_of_brute_force(project, objective):
    expected = brute_force.optimum(project, objective)
    result = solve(project, objective, algorithm="exact", threads=1)
    assert result.status == ("optimal" if expected else "infeasible")
    if expected:
        order = ("score", "structure_score", objective)
        assert brute_force.key(result.best, order) == brute_force.key(expected, order)


@settings(max_examples=25)
@given(
    brute_force.tiny_projects(always=["optional"]),
    strategies.lists(strategies.sampled_from(TOTALS), min_size=2, max_size=4, unique=True),
)
def test_the_front_is_that_of_brute_force(project, names):
    expected = brute_force.front(project, names)
    result = search(project, Request("exact", tuple(map(resolve_objective, names)), threads=1))
    assert result.status == ("optimal" if expected else "infeasible")
    assert {tuple(round(each.value(name), 9) for name in names) for each in result.solutions} == expected
