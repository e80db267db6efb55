import dataclasses
import itertools
import random

import numpy as np
import pytest

import metasched
from metasched import Objective
from metasched.search.request import Request
from metasched.search.searching import execute
from tests.support.projects import FEATURES, random_project

pytestmark = pytest.mark.filterwarnings("ignore::metasched.InputWarning")


def batches_of(values, **parameters):
    """The sizes of the populations that the paper's preset has measured, when the nth gets the nth value."""
    sizes = []

    def measure(_encoding, population):
        sizes.append(len(population))
        return np.full(len(population), next(values))

    objective, parameters = Objective("probe", measure), {"preset": "paper", **parameters}
    execute(random_project(0, 8), Request("ga", (objective,), parameters, schedules=10**6, threads=1, modes_only=True))
    return sizes


def test_the_papers_preset_keeps_five_of_a_hundred_for_200_generations():
    assert batches_of(itertools.count(0, -1)) == [100] + [95] * 200


def test_the_papers_preset_stops_when_it_stalls_and_parameters_override_it():
    assert batches_of(itertools.repeat(1), population=20) == [20] + [19] * 50


@pytest.mark.parametrize("preset", ["default", "paper"])
def test_it_solves_mixed_projects_alike_on_any_threads(preset):
    project = random_project(3, 8, set(FEATURES) - {"limits", "windows"})
    options = {"algorithm": "ga", "set": {"preset": preset}, "schedules": 3000}
    state = random.getstate()
    one, two = (metasched.solve(project, threads=threads, **options) for threads in (1, 2))
    assert one.solutions == two.solutions != ()
    assert random.getstate() == state


@pytest.mark.parametrize("parameters", [{"population": 2}, {"elite": 0, "crossover": 0}, {"elite": 1, "crossover": 1}])
def test_extreme_parameters_work(parameters):
    assert metasched.solve("example:house", algorithm="ga", set=parameters, schedules=2000, threads=1).solutions


@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_a_budget_that_pays_for_no_genome_ends_quietly():
    assert metasched.solve("example:house", "promise", algorithm="ga", schedules=1).status == "unknown"


def test_an_indicator_is_an_objective_in_either_direction():
    exact = metasched.bounds("example:house", indicator="GINI").projects[0]["GINI"]
    project = metasched.read("example:house").replace(limits=metasched.Limits())
    options = {"algorithm": "ga", "schedules": 6000, "threads": 1, "ignore_resources": True}
    found = [metasched.solve(project, name, **options).best.value("GINI") for name in ("gini", "max:GINI")]
    assert found == pytest.approx([exact.lower, exact.upper])


@pytest.mark.parametrize("name", ["OS", "I5", "XSLACK", "UFACT"])
def test_an_objective_measures_only_what_the_plan_does(name):
    project = random_project(5, 10, ("optional",))
    best = metasched.solve(project, name, algorithm="ga", schedules=1500, threads=1).best
    done = [dataclasses.replace(each, score=1) for each in project.activities if each.id in best]
    kept = [
        link for link in project.links if link.pair not in best.dropped_links and all(id in best for id in link.pair)
    ]
    assert len(done) < len(project.activities)
    plan = project.replace(activities=done, links=kept)
    assert best.value(name) == pytest.approx(metasched.indicators(plan, [best[each.id].mode for each in done])[name])
