import json
import subprocess
import sys
from functools import cache

import pytest

import metasched
from metasched import InputError, Limits, Resource, approaches, rank, solve
from tests.ranking.paper import paper_project
from tests.support.cli import run

APPROACHES = ("traditional", "agile", "application", "extreme", "hybrid")
SHORTEST_MODES = {"A": 1, "B": 3, "C": 3, "D": 1, "E": 1}


@cache
def comparison():
    return approaches(paper_project(), threads=1, time_limit=60)


def test_the_traditional_approach_keeps_everything_and_the_files_scores():
    # A -> B -> D is the longest path. Its fastest modes and C cost 2 + 5 + 7 + 4, within the budget.
    best = comparison().results["traditional"].best
    assert ([entry.id for entry in best.activities], best.dropped_links) == (list("ABCD"), ())
    assert (best.makespan, best.score, best.structure_score) == pytest.approx((4 + 1 + 9, 3.1, 1.4))


@pytest.mark.parametrize("approach", ["agile", "application", "extreme"])
def test_the_middle_approaches_use_shortest_modes_by_the_files_numbers(approach):
    result = rank(paper_project(), 50, approach=approach, threads=1)
    assert result.solutions
    assert all(entry.mode == SHORTEST_MODES[entry.id] for each in result.solutions for entry in each.activities)
    assert all(("E" in each) == (approach != "agile") for each in result.solutions)
    assert [resource.id for resource in result.project.resources] == ["R1", "R2"]


def test_quality_stays_a_share_of_the_best_modes():
    # A, B and C in their shortest modes reach only 2.6 / 3.6, so agile must take D too.
    assert comparison().results["agile"].best.quality == pytest.approx(3.5 / 3.6)


def test_the_five_ratios():
    # The paper's plan takes 8 periods. Modes that are equally good by makespan differ in the other totals.
    best, ratios = comparison().results["hybrid"].best, comparison().performance["hybrid"]
    assert (ratios.time, ratios.cost) == pytest.approx((18 / 8 - 1, 19 / best.cost - 1))
    assert (ratios.quality, ratios.score) == (pytest.approx(best.quality / 0.75 - 1), None)
    # Agile runs A (2, 3), then B (2, 1) beside C (0, 2) and D (2, 0).
    assert comparison().performance["agile"].resources == pytest.approx((10 / 4 + 6 / 3) / 2 - 1)


def test_a_limit_on_the_score_can_rule_the_traditional_approach_out():
    result = solve(paper_project(), approach="traditional", min_score=3.2, algorithm="ranking", threads=1)
    assert result.status == "infeasible"
    assert result.notes == ("the min_score of 3.2 cannot be met: with everything kept, the score is 3.1",)
    assert "binding_limits" not in result.details


def test_a_shortest_mode_that_does_not_fit_is_named():
    project = paper_project().replace(resources=[Resource("R1", 1), Resource("R2", 6)], limits=Limits())
    project = project.replace(activities=project.activities[4:], links=())
    assert rank(project, approach="extreme", unplanned="ratio").status == "optimal"
    assert rank(project, approach="application").notes == (
        "in the shortest modes, activity 'E' needs 2 of R1, which has 1",
    )


def test_a_heuristic_keeps_to_an_approach():
    result = solve(paper_project(), "cost", approach="application", algorithm="memetic", schedules=300, threads=1)
    assert all(entry.mode == SHORTEST_MODES[entry.id] for entry in result.best.activities)


def test_the_five_share_one_budget():
    results = approaches(paper_project(), schedules=10).results
    assert tuple(results) == APPROACHES
    assert sum(result.schedules for result in results.values()) <= 10


def test_one_approach_cannot_be_compared():
    with pytest.raises(InputError, match="all five"):
        approaches(paper_project(), approach="agile")


def test_the_command_lists_what_each_approach_keeps(tmp_path):
    metasched.write(paper_project(), tmp_path / "paper.json")
    outcome = run("approaches", tmp_path / "paper.json", "--deadline", 10, "--threads", 1, "--json")
    entries = {entry["name"]: entry for entry in outcome.json["approaches"]}
    assert [entries[name]["feasible"] for name in ("traditional", "hybrid")] == [False, True]
    assert (entries["hybrid"]["kept"], entries["hybrid"]["left_out"]) == (list("ABCE"), ["D"])
    assert entries["hybrid"]["dropped_links"] == [["C", "E"]]
    for entry in entries.values():
        (tmp_path / "result.json").write_text(json.dumps(entry["result"]))
        assert run("check", tmp_path / "paper.json", tmp_path / "result.json").status == 0


@pytest.mark.parametrize("approach", APPROACHES)
def test_the_outside_checker_accepts_each_approach(approach, shared, tmp_path):
    project, path = shared / "cases" / "hybrid-unplanned.json", tmp_path / "result.json"
    assert run("rank", project, "--approach", approach, "--limit-ratio", 0.95, "--threads", 1, "-o", path).status == 0
    checked = subprocess.run(
        [sys.executable, shared / "tools" / "check.py", project, path], capture_output=True, text=True
    )
    assert checked.stdout.strip() == "valid"
