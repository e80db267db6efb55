"""How `exact` and `auto` spend a budget, start and stop."""

import subprocess
import sys
import threading

import pytest

from metasched import solve
from tests.support.projects import random_project

HARD = random_project(3, 45, ("stocks",), longest=9)


@pytest.mark.parametrize("algorithm", ["exact", "auto"])
def test_a_budget_of_schedules_gives_the_same_result_at_any_thread_count(algorithm):
    schedules = 300 if algorithm == "exact" else 8000
    one, four = (solve(HARD, algorithm=algorithm, schedules=schedules, threads=threads) for threads in (1, 4))
    assert one.solutions
    assert (one.solutions, one.schedules, one.status) == (four.solutions, four.schedules, four.status)
    assert 0 < one.schedules <= schedules


def test_exact_begins_at_its_warm_start_and_reports_a_bound():
    warm = solve(HARD, algorithm="memetic", schedules=2000, threads=1)
    cold = solve(HARD, algorithm="exact", schedules=100)
    result = solve(HARD, algorithm="exact", schedules=100, warm_start=warm)
    assert not cold.solutions or cold.best.makespan > warm.best.makespan
    assert 0 < result.lower_bound <= result.best.makespan <= warm.best.makespan


def test_neighbourhoods_improve_a_poor_start():
    project = random_project(5, 25, longest=9)
    poor = solve(project, "cost", algorithm="exact", threads=1)
    result = solve(project, algorithm="exact", set={"neighbourhoods": True}, schedules=300, warm_start=poor)
    assert result.best.makespan < poor.best.makespan


@pytest.mark.parametrize("algorithm", ["exact", "auto"])
def test_an_interrupt_keeps_the_best_schedule_and_leaves_no_solver_running(algorithm):
    def interrupt(progress):
        solving = any(thread.name == "CP-SAT" for thread in threading.enumerate())
        if solving and progress.solutions and threading.current_thread() is threading.main_thread():
            raise KeyboardInterrupt

    result = solve(HARD, algorithm=algorithm, time_limit=60, threads=2, progress=interrupt)
    assert (result.interrupted, result.status) == (True, "feasible")
    assert not any(thread.name == "CP-SAT" for thread in threading.enumerate())


def test_auto_says_what_ran():
    assert solve("example:house", schedules=10**5).ran == ("exact",)
    assert solve(random_project(1, 300), schedules=100).ran == ("memetic",)
    assert solve(random_project(3, 100, ("stocks",)), time_limit=0.2, threads=2).ran == ("memetic",)


def test_auto_leaves_measured_objectives_to_the_search():
    def total_start(schedule):
        return sum(entry.start for entry in schedule.activities)

    result = solve("example:house", total_start, schedules=100, threads=1)
    assert (result.status, result.ran) == ("feasible", ("memetic",))


def test_a_tiny_project_is_proved_without_the_compiler_or_pandas():
    script = (
        "import sys, metasched; "
        "print(metasched.solve('example:house', time_limit=300).status, {'numba', 'pandas'} & set(sys.modules))"
    )
    output = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout
    assert output.strip() == "optimal set()"
