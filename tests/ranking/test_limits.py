from datetime import date

import pytest

from metasched import InputError
from metasched.analysis.limit_ranges import capacity_ranges, limit_ranges
from metasched.api.limits import scope_of
from tests.ranking.paper import paper_project


def overrides(**options):
    return scope_of(paper_project(), options).overrides


def test_the_ranges_of_the_papers_example():
    project = paper_project(unplanned=False)
    ranges = limit_ranges(project)
    assert ranges["deadline"] == (1, 6 + 3 + 9)
    assert ranges["budget"] == (3, 4 + 5 + 5 + 7)
    assert ranges["min_quality"] == pytest.approx((1, 0.8 / 3.6))
    assert ranges["min_score"] == pytest.approx((0.8 + 1 + 0.9 + 0.6, 0.2 + 1 + 0.1 + 0.4))
    assert ranges["min_structure_score"] == pytest.approx((0.8 + 0.8 + 0.6, 0))
    # B alone needs 2 and 1. With only A -> B kept, B or A runs beside C and D.
    assert capacity_ranges(project) == {"R1": (2, 5 + 1 + 2), "R2": (1, 3 + 2 + 0)}


def test_a_ratio_is_of_the_planned_range_and_quality_uses_its_complement():
    limits = overrides(deadline="ratio:0.7", budget=" Ratio: 50%", min_quality="ratio:0.9").limits
    poorest = 0.8 / 3.6
    assert limits == pytest.approx({"deadline": 12.9, "budget": 12, "min_quality": poorest + 0.1 * (1 - poorest)})


def test_the_common_ratio_sets_what_is_not_given():
    found = overrides(limit_ratio=0.5, budget="15")
    assert found.limits == pytest.approx(
        {"deadline": 9.5, "budget": 15, "min_quality": 11 / 18, "min_score": 2.5, "min_structure_score": 1.1}
    )
    assert found.capacities == {"R1": 5, "R2": 3}
    assert not overrides(limit_ratio=0.5, ignore_resources=True).capacities


def test_limits_keep_their_ratio_over_the_range_with_the_unplanned_work():
    # With E the cost runs from 5 to 24. The peak of R1 stays at 8, and that of R2 rises from 5 to 7.
    found = overrides(approach="extreme")
    assert found.limits["budget"] == pytest.approx(5 + 19 * (19 - 3) / (21 - 3))
    assert found.capacities == {"R1": 10, "R2": 8}
    assert found == overrides(unplanned="ratio")
    assert overrides(budget="ratio:0.5", unplanned="ratio").limits["budget"] == pytest.approx(14.5)


@pytest.mark.parametrize(("approach", "omitted"), [("traditional", ("E",)), ("Agile", ("E",)), ("application", ())])
def test_fixed_limits_stay(approach, omitted):
    found = overrides(approach=approach)
    assert (found.omitted, found.limits, found.capacities) == (omitted, {}, {})


@pytest.mark.parametrize("deadline", [date(2026, 3, 9), "2026-03-09", "9 March 2026"])
def test_a_deadline_may_be_a_date(deadline):
    project = paper_project().replace(start_date=date(2026, 3, 2))
    assert scope_of(project, {"deadline": deadline}).overrides.limits == {"deadline": 6}


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"deadline": "ratio:1.5"}, "a ratio runs from 0"),
        ({"limit_ratio": float("nan")}, "a ratio runs from 0"),
        ({"budget": "plenty"}, "budget must be a number or a ratio"),
        ({"deadline": "inf"}, "deadline must be a number, a date"),
        ({"deadline": "2026-03-09"}, "no start date"),
        ({"min_quality": 75}, "at most 1"),
        ({"approach": "agil"}, "did you mean 'agile'"),
        ({"unplanned": "flexible"}, "unknown choice"),
        ({"approach": "extreme", "unplanned": "fixed"}, "use the hybrid approach"),
    ],
)
def test_bad_limits_are_refused(options, message):
    with pytest.raises(InputError, match=message):
        overrides(**options)
