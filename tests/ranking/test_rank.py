import json
import random
from dataclasses import dataclass, replace
from itertools import count
from unittest import mock

import pytest
from hypothesis import given, settings, strategies

from metasched import Builder, Limits, generate, pareto, rank, solve
from metasched.plugin import ALL_FEATURES
from metasched_exact.ranking import ranker
from metasched_exact.ranking.scheduling import Scheduler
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
    result = rank(project, top, objective=objective, threads=1, time_limit=60, **options)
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
        builder.add_mode(str(index), draw.randint(2, 4), {"crew": draw.randint(1, 2)}, cost=draw.randint(1, 4))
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
    strategies.sampled_from(
        [{"LARGEST_BATCH": 64}, {"LARGEST_BATCH": 1}, {"MOST_OPEN_BRANCHES": 0}, {"MOST_OPEN_BRANCHES": 3}]
    ),
)
def test_every_feature_and_every_way_of_searching_equals_brute_force(project, objective, top, sizes):
    with mock.patch.multiple(ranker, **sizes):
        assert_equals_brute_force(project, objective, top)


@pytest.mark.parametrize("scoring", SCORINGS)
@pytest.mark.parametrize("buffer", [0, 1000])
def test_limits_on_scores_cut_the_ranking(scoring, buffer, monkeypatch):
    monkeypatch.setattr(ranker, "MOST_OPEN_BRANCHES", buffer)
    project = flexible_project(3, scoring, "discrete", size=4)
    plans = brute_force.ranking(project)
    middle = plans[len(plans) // 2]
    limits = replace(project.limits, min_score=middle.score, min_structure_score=middle.structure_score)
    assert_equals_brute_force(project.replace(limits=limits))


def test_the_top_plan_has_the_proved_optimum_of_each_mixed_case(shared):
    folder = shared / "cases" / "mixed"
    for case in json.loads((folder / "expected.json").read_text()):
        result = rank(folder / case["instance"], 1, objective=case["objective"], threads=1, time_limit=60)
        assert result.status == case["status"], case
        for total in ("score", "structure_score", case["objective"]) if result.solutions else ():
            assert result.best.value(total) == pytest.approx(case[total], abs=1e-6), case


def independent_options(size, scoring="sum", score=lambda index: 0.55 + index / 200):
    builder = Builder(scoring=scoring)
    for index in range(size):
        builder.add_activity(str(index), index + 1, cost=1, score=score(index))
    return builder


def test_a_project_without_flexible_parts_has_one_plan():
    result = rank("example:house", 5, threads=1, time_limit=60)
    assert (result.status, len(result.solutions), result.details["proved_ranks"]) == ("optimal", 1, 1)
    assert "only one plan" in result.notes[0]


def test_when_nothing_fits_the_binding_limit_is_named():
    # B and E are mandatory, and cost at least 3 and 2.
    result = rank(paper_project(), budget=4, min_quality=0, threads=1, time_limit=60)
    assert result.status == "infeasible"
    assert [(each["limit"], each["nearest"]) for each in result.details["binding_limits"]] == [("budget", 5)]


def test_too_many_plans_give_the_proved_part(monkeypatch):
    monkeypatch.setattr(ranker, "LARGEST_BATCH", 4)
    project = independent_options(40).build()
    result = rank(project, 10**9, schedules=100)
    proved = result.details["proved_ranks"]
    assert result.status == "feasible"
    assert 4 <= proved <= len(result.solutions)
    assert f"ranks 1 to {proved} are proved" in result.notes[-1]
    # Leaving out activity i loses 0.1 + i / 100, so the first ranks leave out one each.
    assert [set(project.positions) - plan_of(each)[0] for each in result.solutions[:4]] == [set(), {"0"}, {"1"}, {"2"}]


@pytest.mark.parametrize("scoring", SCORINGS)
def test_a_million_tied_plans_are_ordered_by_the_objective(scoring):
    project = independent_options(20, scoring, lambda index: 0.5).build()
    result = rank(project, 5, threads=1, time_limit=60)
    assert result.status == "optimal"
    assert [each.makespan for each in result.solutions] == [0, 1, 2, 2, 3]


def test_a_scenario_without_a_schedule_is_left_at_once():
    """The bounds miss that the crane cannot do both lifts in time, and the first scenario has 2**19 structures."""
    builder = Builder()
    builder.add_resource("crane", 3)
    builder.add_activity("lift", 2, {"crane": 2})
    builder.add_activity("other lift", 2, {"crane": 2}, score=0.9)
    for index in range(20):
        builder.add_activity(str(index), 0)
    for index in range(19):
        builder.add_link(str(index), str(index + 1), score=0.6 + index / 100)
    builder.set_limits(deadline=3)
    result = rank(builder.build(), 3, schedules=200)
    assert result.status == "optimal"
    assert [each.dropped_links for each in result.solutions] == [(), (("0", "1"),), (("1", "2"),)]
    assert not any("other lift" in each for each in result.solutions)


def test_ctrl_c_keeps_the_ranks_that_are_proved(monkeypatch):
    settle, calls = Scheduler.settle, count()

    def interrupted(*arguments):
        if next(calls) == 2:
            raise KeyboardInterrupt
        return settle(*arguments)

    monkeypatch.setattr(Scheduler, "settle", interrupted)
    result = rank(independent_options(6).build(), 10, threads=1)
    assert (result.interrupted, result.status) == (True, "feasible")
    assert result.details["proved_ranks"] == len(result.solutions) == 2


def test_a_budget_of_schedules_gives_the_same_plans_on_any_threads():
    project = generate(activities=30, flexibility=0.3, resource_strength=0.15)
    first, second = (rank(project, 5, schedules=400, threads=threads) for threads in (1, 2))
    assert "memetic" in first.ran
    assert len(first.solutions) == 5
    assert (first.solutions, first.details) == (second.solutions, second.details)


def test_a_heuristic_ranks_too_but_proves_nothing():
    project = flexible_project(1, "sum", "discrete", size=4)
    result = rank(project, 4, algorithm="memetic", schedules=3000, threads=1)
    assert (result.status, result.details["proved_ranks"]) == ("feasible", 0)
    assert ranked_totals(result.solutions) == ranked_totals(brute_force.ranking(project)[:4])


def test_solve_gives_the_first_plan():
    result = solve(paper_project(), algorithm="ranking", threads=1)
    assert (result.status, [each.makespan for each in result.solutions]) == ("optimal", [8])


def test_a_warm_start_hands_the_top_plans_to_another_optimiser():
    seeds = []

    @dataclass
    class Onlooker:
        supports = ALL_FEATURES

        def optimise(self, run):
            seeds.extend(run.warm_start)

    project = paper_project().replace(limits=Limits())
    pareto(project, ["makespan", "cost"], algorithm=Onlooker(), warm_start="ranking", schedules=5000)
    assert set(map(plan_of, rank(project, 3).solutions)) <= set(map(plan_of, seeds))


def test_a_project_too_large_for_cp_sat_is_ranked_by_memetic():
    builder = Builder()
    builder.add_resource("crew", 2)
    for name in "abc":
        builder.add_activity(name, 30_000, {"crew": 1}, category="C", score=0.7 if name == "c" else 1)
    result = rank(builder.build(), schedules=100, threads=1)
    assert (result.status, result.ran) == ("feasible", ("memetic",))
    assert [len(each.activities) for each in result.solutions] == [3, 2]


def test_a_large_project_gets_a_schedule_before_cp_sat_is_tried(monkeypatch):
    def interrupted(*_, **__):
        raise KeyboardInterrupt

    monkeypatch.setattr(ranker.Scheduler, "settle", interrupted)
    assert rank(generate(activities=200), schedules=200, threads=1).solutions


def test_the_shortest_time_limit_still_gives_a_plan():
    assert rank(independent_options(5).build(), time_limit=1e-6, threads=1).solutions
