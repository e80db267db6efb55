import csv
import json
import threading

import pytest

import metasched
from metasched import Activity, Builder, Link, Mode, Project, Resource
from tests.support.projects import random_project


def solve(project, *objective, **options):
    return metasched.solve(project, *objective, algorithm="memetic", **options)


def task(id, duration, **demands):
    return Activity(id, [Mode(duration, demands)])


@pytest.mark.parametrize(
    ("project", "makespan"),
    [
        (Project([]), 0),
        (Project([task("a", 3), task("b", 5)]), 5),
        (Project([task("a", 0, crew=9)], [Resource("crew", 1), Resource("unused", 0)]), 0),
        (Project([task("b", 2), task("a", 3)], links=[Link("a", "b")]), 5),
        (Project([task("a", 6.5, crew=0.3), task("b", 0.25, crew=0.3)], [Resource("crew", 0.5)]), 6.75),
        (Project([task("a", 0), task("b", 0)], links=[Link("a", "b"), Link("b", "a")]), 0),
    ],
)
def test_odd_projects_are_solved_and_proved(project, makespan):
    result = solve(project, schedules=10_000)
    assert (result.status, result.best.makespan, result.lower_bound) == ("optimal", makespan, makespan)
    assert result.schedules < 100


def test_islands_on_threads_of_their_own_end_with_the_search(monkeypatch):
    project, calls = random_project(5, 40, ("stocks",)), []

    def interrupt(progress):
        calls.append(threading.current_thread())
        if calls[-1] is threading.main_thread():
            raise KeyboardInterrupt

    monkeypatch.setattr("metasched.search.record._SECONDS_BETWEEN_REPORTS", 0)
    result = metasched.solve(project, algorithm="memetic", time_limit=600, threads=3, progress=interrupt)
    assert result.interrupted
    assert result.solutions
    assert not [each for each in threading.enumerate() if each.name.startswith("metasched-island")]


def test_a_project_with_no_schedule_says_why():
    result = solve(Project([task("dig", 2, crew=9)], [Resource("crew", 7)]))
    assert result.status == "infeasible"
    assert "needs 9 of crew, which has 7" in result.notes[0]


def test_it_claims_no_proof_that_it_lacks():
    builder = Builder()
    builder.add_resource("crew", 5)
    for name, duration in zip("abc", (3, 3, 4)):
        builder.add_activity(name, duration, {"crew": 2})
    result = solve(builder.build(), schedules=500)
    assert (result.status, result.best.makespan, result.lower_bound, result.schedules) == ("feasible", 6, 4, 500)


@pytest.mark.parametrize("schedules", [3_000, 250_000])
def test_a_seed_gives_the_same_result_on_one_thread_and_on_two(schedules):
    project = random_project(5, 40, ("stocks",))
    one, two = (solve(project, schedules=schedules, threads=threads) for threads in (1, 2))
    assert (one.solutions, one.schedules) == (two.solutions, two.schedules)


def test_it_minimises_a_function():
    project = random_project(1, 6)
    result = solve(project, lambda schedule: schedule.cost, schedules=2000)
    assert result.best.values["lambda"] == metasched.solve(project, "cost", algorithm="exact").best.cost


def test_it_finds_the_proved_optima_of_the_cases(shared):
    for folder, share in ((shared / "cases", 1), (shared / "cases" / "mixed", 0.9)):
        rows = json.loads((folder / "expected.json").read_text())
        matched = 0
        for row in rows:
            result = solve(folder / row["instance"], row["objective"], schedules=50_000)
            totals = ("score", "structure_score", row["objective"])
            found = [schedule.value(name) for schedule in result.solutions for name in totals]
            matched += found == pytest.approx([row[name] for name in totals if name in row], abs=1e-5)
        assert matched >= share * len(rows)


@pytest.mark.parametrize(
    ("suite", "schedules", "gap"), [("j20", 5000, 0.5), ("mmlib50", 5000, 2), ("mm50-max", 50_000, 3)]
)
def test_its_gap_on_a_sample_of_the_benchmarks(shared, suite, schedules, gap):
    rows = list(csv.DictReader((shared / "data" / suite / "best.csv").read_text().splitlines()))[::3]
    ratios = [
        solve(shared / "data" / suite / row["instance"], schedules=schedules).best.makespan / int(row["upper"])
        for row in rows
    ]
    assert 100 * (sum(ratios) / len(ratios) - 1) <= gap
