import gc
from dataclasses import dataclass, replace

import numpy as np
import pytest

import metasched
from metasched import InputError
from metasched.encoding.encoding import Encoding
from metasched.encoding.kernels.batches import evaluate_rows
from metasched.model.errors import PluginError
from metasched.plugin import ALL_FEATURES, Feature, parameter
from tests.support.projects import random_project

PROJECT = random_project(5, 40, ("stocks",))


@dataclass
class Scripted:
    script: object = None
    size: int = parameter(1, "a size", least=1)
    supports: frozenset = ALL_FEATURES

    def optimise(self, run):
        self.script(run)


def solve_with(script, project=PROJECT, **options):
    return metasched.solve(project, algorithm=Scripted(script), **options)


def sample(run):
    while not run.finished:
        run.evaluate(run.population(700), improve=True)


def test_rows_beyond_the_budget_are_not_evaluated():
    fitness = []
    result = solve_with(lambda run: fitness.extend(run.evaluate(run.population(30))), schedules=10)
    assert np.isfinite(fitness).tolist() == [True] * 10 + [False] * 20
    assert (result.schedules, result.best.makespan) == (10, min(fitness))


def test_a_backward_and_a_forward_pass_cost_two_more():
    project = random_project(5, 40, most_modes=1)
    spent = []

    def script(run):
        for improve in (True, False, True):
            run.evaluate(run.population(10), improve=improve)
            spent.append(run.schedules_left)

    solve_with(script, project, schedules=1000)
    assert -np.diff(spent).tolist()[0] == 10
    assert -np.diff(spent).tolist()[1] == 30


@pytest.mark.parametrize("features", [("stocks",), ("lags", "max_lags", "work", "optional")])
def test_the_thread_count_changes_nothing(features):
    one, two = (solve_with(sample, random_project(5, 40, features), schedules=5000, threads=n) for n in (1, 2))
    assert one.solutions
    assert (one.solutions, one.schedules) == (two.solutions, two.schedules)


def test_any_permutation_is_decoded():
    def script(run):
        population = run.population(5)
        population.order = population.order[:, ::-1].copy()
        run.evaluate(population)

    assert solve_with(script).status == "feasible"


def test_ctrl_c_keeps_the_best_so_far():
    def script(run):
        run.evaluate(run.population(5))
        raise KeyboardInterrupt

    result = solve_with(script)
    assert (result.interrupted, result.status) == (True, "feasible")


def test_ctrl_c_while_verifying_keeps_the_result(monkeypatch):
    faults = metasched.Result.faults

    def interrupted_once(result):
        monkeypatch.setattr(metasched.Result, "faults", faults)
        raise KeyboardInterrupt

    monkeypatch.setattr(metasched.Result, "faults", interrupted_once)
    result = solve_with(sample, schedules=100)
    assert (result.interrupted, result.status) == (True, "feasible")


def test_a_warm_start_leads_the_first_population_and_is_never_lost():
    good = metasched.solve(PROJECT, algorithm="memetic", schedules=3000)
    fitness = []
    result = solve_with(lambda run: fitness.extend(run.evaluate(run.population(5))), warm_start=good)
    assert fitness[0] == result.best.makespan == good.best.makespan < min(fitness[1:])
    assert solve_with(lambda run: None, warm_start=good).best == good.best


def test_an_algorithm_as_warm_start_shares_the_budget():
    result = solve_with(sample, warm_start="memetic", schedules=2000)
    assert (result.ran, result.schedules) == (("memetic", "Scripted"), 2000)


def test_a_delegate_spends_its_share():
    result = solve_with(lambda run: run.delegate(Scripted(sample), share=0.25), schedules=400)
    assert result.schedules == 100


def test_false_claims_are_refused():
    good = metasched.solve(PROJECT, algorithm="memetic", schedules=50).best
    with pytest.raises(PluginError, match="invalid schedule"):
        solve_with(lambda run: run.submit(replace(good, makespan=1)))
    with pytest.raises(PluginError, match="valid schedule is known"):
        solve_with(lambda run: run.prove_infeasible(), warm_start=good)
    with pytest.raises(PluginError, match="without a solution"):
        solve_with(lambda run: run.prove_optimal())


def test_a_note_cannot_overwrite_the_result():
    with pytest.raises(PluginError, match="its own 'status'"):
        solve_with(lambda run: run.note("", status="optimal"))


def test_a_search_that_was_charged_before_still_gets_one_try():
    def late(run):
        run.charge(1)
        run.evaluate(run.population(1))

    assert solve_with(late, time_limit=1e-9).solutions


def test_a_short_search_puts_off_full_collections_and_restores_them():
    before, during = gc.get_threshold(), []
    solve_with(lambda run: during.append(gc.get_threshold()), time_limit=1)
    assert during[0][2] > 10**6
    assert gc.get_threshold() == before


def test_a_worker_gives_up_an_evaluation_that_its_budget_cannot_pay_for():
    project = random_project(1, 40, ("lags",))
    encoding = Encoding.of(project)
    worker, population = encoding.worker(0), encoding.population(1)
    worker.step_limit = 10
    evaluate_rows(worker, population, 0, 1, False, 0)
    assert (population.effort[0], population.feasible[0]) == (11, False)


def test_an_unsupported_feature_names_those_who_support_it():
    with pytest.raises(InputError, match=r"does not support non-renewable resources; use .*memetic"):
        metasched.solve(PROJECT, algorithm=Scripted(supports={Feature.MODES}))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"set": {"sise": 2}}, "unknown parameter 'sise'; did you mean 'size'"),
        ({"set": {"size": "many"}}, "size must be a whole number"),
        ({"set": {"size": 0}}, "size must be at least 1"),
        ({"time_limt": 1}, "did you mean 'time_limit'"),
        ({"time_limit": 0}, "above 0"),
        ({"schedules": 0}, "at least 1"),
        ({"objective": "makespn"}, "did you mean 'makespan'"),
    ],
)
def test_bad_options_are_named(options, message):
    with pytest.raises(InputError, match=message):
        solve_with(sample, **options)
