import json
import random
from dataclasses import replace

import pytest
from hypothesis import given, settings, strategies

from metasched import Builder, generate, rank
from tests.ranking.paper import paper_project
from tests.support import brute_force

SCORINGS = ("sum", "product", "min", "max")
EVERY_PLAN = 10_000


def ranked_totals(items, objective="makespan"):
    return [brute_force.key(each, ("score", "structure_score", objective)) for each in items]


def plan_of(schedule):
    return frozenset(entry.id for entry in schedule.activities), frozenset(schedule.dropped_links)


def assert_equals_brute_force(project, objective="makespan", top=EVERY_PLAN, **options):
    expected = brute_force.ranking(project, objective)
    result = rank(project, top, objective, threads=1, time_limit=60, **options)
    assert result.status == ("optimal" if expected else "infeasible")
    assert ranked_totals(result.solutions, objective) == ranked_totals(expected[:top], objective)
    assert result.details["proved_ranks"] == len(set(map(plan_of, result.solutions))) == len(expected[:top])
    best = {(each.done, each.dropped): each for each in expected}
    for schedule in result.solutions:
        assert ranked_totals([schedule], objective) == ranked_totals([best[plan_of(schedule)]], objective)


def flexible_project(seed, scoring, protocol, size=5):
    """Short activities, most of them optional, under limits that rule some plans out."""
    draw = random.Random(seed)
    builder = Builder(scoring=scoring)
    builder.add_resource("crew", 4)
    for index in range(size):
        builder.add_activity(
            str(index), score=draw.choice([1, 0.2, 0.5, 0.7, 0.8]), **draw.choice([{}, {"exclusion_score": 0.4}])
        )
        builder.add_mode(str(index), draw.randint(2, 3), {"crew": draw.randint(1, 2)}, cost=draw.randint(1, 4))
        builder.add_mode(str(index), 1, {"crew": draw.randint(2, 4)}, cost=draw.randint(5, 9), quality=0.6)
        for before in range(index):
            if draw.random() < 0.45:
                builder.add_link(str(before), str(index), score=draw.choice([1, 0.3, 0.6, 0.7]))
    builder.set_limits(deadline=4, budget=draw.randint(16, 28), min_quality=draw.choice([0.3, 0.5]))
    return generate(builder.build(), protocol=protocol)


@pytest.mark.parametrize(
    ("unplanned", "done", "totals"), [(False, "ABC", (9, 3.3, 0.8)), (True, "ABCE", (8, 4.3, 1.4))]
)
def test_the_papers_plans(unplanned, done, totals):
    result = rank(paper_project(unplanned), 3, threads=1)
    best = result.best
    assert result.status == "optimal"
    assert (best.makespan, best.score, best.structure_score) == pytest.approx(totals)
    assert plan_of(best) == (set(done), {("C", "E")} if unplanned else set())


@pytest.mark.parametrize("protocol", ["discrete", "continuous"])
@pytest.mark.parametrize("scoring", SCORINGS)
@pytest.mark.parametrize("size", [4, 5])
def test_the_whole_ranking_equals_brute_force(scoring, protocol, size):
    seed = f"{scoring} {protocol} {size}"
    assert_equals_brute_force(flexible_project(seed, scoring, protocol, size))


@settings(max_examples=25)
@given(
    brute_force.tiny_projects(always=("optional",)),
    strategies.sampled_from(["makespan", "cost", "quality"]),
    strategies.sampled_from([1, 3, EVERY_PLAN]),
    strategies.sampled_from([{}, {"batch": 1}, {"buffer": 0}, {"buffer": 3}]),
)
def test_every_feature_and_every_way_of_searching_equals_brute_force(project, objective, top, parameters):
    assert_equals_brute_force(project, objective, top, set=parameters)


@pytest.mark.parametrize("scoring", SCORINGS)
@pytest.mark.parametrize("buffer", [0, 1000])
def test_limits_on_scores_cut_the_ranking(scoring, buffer):
    project = flexible_project(3, scoring, "discrete", size=4)
    plans = brute_force.ranking(project)
    middle = plans[len(plans) // 2]
    limits = replace(project.limits, min_score=middle.score, min_structure_score=middle.structure_score)
    assert_equals_brute_force(project.replace(limits=limits), set={"buffer": buffer})


def test_the_top_plan_has_the_proved_optimum_of_each_mixed_case(shared):
    folder = shared / "cases" / "mixed"
    for case in json.loads((folder / "expected.json").read_text()):
        result = rank(folder / case["instance"], 1, case["objective"], threads=1, time_limit=60)
        assert result.status == case["status"], case
        for total in ("score", "structure_score", case["objective"]) if result.solutions else ():
            assert result.best.value(total) == pytest.approx(case[total], abs=1e-6), case
