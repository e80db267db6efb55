from hypothesis import given

import metasched
from metasched import Builder
from metasched.analysis.resource_use import resource_use
from metasched.model.usage import segments_of
from tests.report.plans import placed, shed
from tests.support.projects import projects


def test_a_case_worked_by_hand():
    result = shed()
    (crew,) = resource_use(result.project, result.best)
    assert (crew.peak, crew.work, crew.available) == (3, 22, 33)
    assert crew.morr == 2 * sum(range(1, 10)) + 3 * 10 + 1 * 11
    assert crew.utilisation == 22 / 33


def test_a_part_of_a_period_counts_for_that_part():
    builder = Builder()
    builder.add_resource("crew", 4, calendar=[(0, 0.5, 0), (7, 9, 1)])
    builder.add_activity("dig", 2, {"crew": 2})
    result = placed(builder.build(), ("dig", 0.5, 2.5))
    (crew,) = resource_use(result.project, result.best)
    assert (crew.available, crew.morr) == (8, 2 * (0.5 * 1 + 2 + 0.5 * 3))
    assert resource_use(result.project, result.best, sized_to_peak=True)[0].available == 2 * 2.5


def test_nothing_is_used_of_nothing():
    builder = Builder()
    builder.add_resource("crew", 0)
    result = placed(builder.build())
    assert resource_use(result.project, result.best)[0].utilisation == 0


@given(projects(features=("calendars", "pauses", "work", "crashing")))
def test_the_figures_equal_a_count_period_by_period(project):
    for schedule in metasched.solve(project, algorithm="memetic", schedules=30, threads=1).solutions:
        spells = [spell for entry in schedule.activities for spell in segments_of(project, entry)]
        periods = range(schedule.makespan)
        for use in resource_use(project, schedule):
            resource = project.renewables[use.id]
            loads = [sum(each.use.get(use.id, 0) for each in spells if each.start <= t < each.finish) for t in periods]
            special = {t: window.capacity for window in resource.calendar for t in range(window.start, window.finish)}
            assert (use.peak, use.work) == (max(loads, default=0), sum(loads))
            assert use.morr == sum(number * load for number, load in enumerate(loads, 1))
            assert use.available == sum(special.get(t, resource.capacity) for t in periods)
