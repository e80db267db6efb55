import pytest
from hypothesis import assume, given

from metasched import Builder, solve
from metasched.measures.execution.networks import Networks
from metasched.measures.execution.robustness import robustness_of, slack_of
from tests.support.projects import projects
from tests.timeframe.plans import planned, some_schedule


def slack(project, **starts):
    return slack_of(Networks(project, closures=True), planned(project, **starts))


def robustness(project, schedule, frac=0.25):
    return robustness_of(Networks(project, closures=True).of_schedules([schedule]), frac)[0]


def beside_a_long_activity(capacity=1, calendar=(), **details):
    builder = Builder()
    builder.add_resource("crew", capacity, calendar=calendar)
    builder.add_activity("long", 10)
    builder.add_activity("a", 2, {"crew": 1}, **details)
    builder.add_activity("b", 3, {"crew": 1})
    return builder


def test_slack_follows_the_flow_of_a_shared_resource():
    assert slack(beside_a_long_activity(1).build(), long=0, a=0, b=2) == {"long": 0, "a": 5, "b": 5}


def test_spare_capacity_ties_nothing():
    assert slack(beside_a_long_activity(2).build(), long=0, a=0, b=2) == {"long": 0, "a": 8, "b": 5}


def test_a_maximum_lag_limits_slack():
    builder = beside_a_long_activity(2)
    builder.add_link("long", "a", "SS", max_lag=3)
    assert slack(builder.build(), long=0, a=0, b=0)["a"] == 3


def test_a_deadline_limits_slack():
    assert slack(beside_a_long_activity(2, deadline=6).build(), long=0, a=0, b=0)["a"] == 4


def test_a_closure_limits_slack():
    project = beside_a_long_activity(1, calendar=[(6, 8, 0)]).build()
    assert slack(project, long=0, a=0, b=2) == {"long": 0, "a": 1, "b": 1}


def test_slack_is_in_the_files_units():
    builder = Builder()
    builder.add_activity("long", 2.5)
    builder.add_activity("short", 0.4)
    assert slack(builder.build(), long=0, short=0)["short"] == 2.1


def fork():
    builder = Builder()
    builder.add_resource("crew", 20)
    builder.add_resource("crane", 20)
    builder.add_activity("long", 15, {"crew": 5})
    builder.add_activity("a", 8, {"crew": 2, "crane": 1})
    builder.add_activity("b", 4, {"crew": 4}, after="a")
    builder.add_activity("c", 6, {"crane": 5}, after="a")
    builder.add_activity("end", 0, after=["long", "b", "c"])
    return builder


# Slacks: long 0, a 1, b 3, c 1. Successors: a 2, b 1, c 1. Demands: a 3, b 4, c 5.
@pytest.mark.parametrize(
    ("frac", "expected"), [(0.25, 1 * 2 * 3 + 1 * 4 + 1 * 5), (0.1, 0.8 * 2 * 3 + 0.4 * 4 + 0.6 * 5), (0.9, 6 + 12 + 5)]
)
def test_robustness_of_a_case_worked_by_hand(frac, expected):
    project = fork().build()
    assert robustness(project, planned(project, long=0, a=0, b=8, c=8, end=15), frac) == pytest.approx(expected)


@pytest.mark.parametrize(("lag", "more"), [(-20, 0), (0, 4)])
def test_only_successors_by_a_non_negative_lag_count(lag, more):
    builder = fork()
    builder.add_link("b", "c", "SF", lag)
    builder.add_link("b", "end", "SS")
    project = builder.build()
    assert robustness(project, planned(project, long=0, a=0, b=8, c=8, end=15)) == 15 + more


@given(projects())
def test_slack_never_reaches_past_the_finish(project):
    schedule = some_schedule(project)
    assume(schedule)
    slacks = slack_of(Networks(project, closures=True), schedule)
    assert all(0 <= slacks[entry.id] <= schedule.makespan - entry.finish for entry in schedule.activities)


@given(projects())
def test_a_genome_is_as_robust_as_its_schedule(project):
    result = solve(project, "robustness", algorithm="abc", schedules=200, threads=1)
    assume(result.solutions)
    assert result.best.value("robustness") == pytest.approx(robustness(project, result.best))
