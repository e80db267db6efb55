"""`exact` against plain enumeration."""

from hypothesis import given, strategies

from metasched import solve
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
