import random

import numpy as np
import pytest

import metasched
from metasched import Builder
from metasched.encoding.weighting.moves import move
from metasched.encoding.weighting.sweeps import sweep
from metasched.encoding.weighting.tables import weighting_state, weighting_tables
from metasched.plugin import ALL_FEATURES, PluginError
from metasched.plugin.kernels import entry
from metasched.plugin.weighting import can_weigh_constraints, weigh_constraints

OPTIMUM = 60


def packed_project(seed, stock=True, longest=6):
    """Four chains whose first modes fill the crew until `OPTIMUM`. Less work costs as much more of the stock, which
    those modes use up. So no choice of modes has less work, and no schedule is shorter."""
    draw, builder, used, count = random.Random(seed), Builder(), 0, 0
    builder.add_resource("crew", 12)
    builder.add_resource("crane", 3)
    for _ in range(4):
        left, before = OPTIMUM, None
        while left:
            duration, id = min(left, draw.randint(0, longest)), f"a{count}"
            builder.add_activity(id)
            others = [(draw.randint(1, longest + 2), draw.randint(1, 6)) for _ in range(2)]
            for number, (length, crew) in enumerate([(duration, 3), *others]):
                crane = draw.randint(0, 2) if number else 0
                builder.add_mode(id, length, {"crew": crew, "crane": crane, "money": 400 - length * crew})
            if before:
                builder.add_link(before, id)
            left, before, used, count = left - duration, id, used + 400 - 3 * duration, count + 1
    builder.add_resource("money", used if stock else 10**6, renewable=False)
    return builder.build()


def inspect(project, check):
    checked = []

    class Inspector:
        supports = ALL_FEATURES

        def optimise(self, run):
            worker, population = run.worker(), run.population(20)
            run.evaluate(population, improve=True)
            check(run, worker, population.best())
            checked.append(True)

    metasched.solve(project, algorithm=Inspector(), schedules=10**6, threads=1)
    assert checked


def placed(arrays, state, without=None):
    """What is free in each period, and overspent of each stock, worked out afresh."""
    free = np.repeat(arrays.supply.peak[:, None], state.free.shape[1], axis=1)
    modes = [mode for activity, mode in enumerate(state.mode) if activity != without]
    for activity, mode in enumerate(state.mode):
        for need in range(arrays.needs.first[mode], arrays.needs.first[mode + 1]) if activity != without else ():
            free[arrays.needs.resource[need], state.start[activity] : state.finish[activity]] -= arrays.needs.amount[
                need
            ]
    return free, arrays.stocks.use[modes].sum(axis=0) - arrays.stocks.limit


def cost(arrays, state, activity, mode, start):
    free, excess = placed(arrays, state, activity)
    finish, later = start + arrays.modes.duration[mode], arrays.later
    added = np.maximum(0, state.tables.demand[:, mode, None] - np.maximum(0, free))
    total = state.tables.price[mode] + (added * state.period_weight)[:, start:finish].sum()
    for weight, before, after in zip(state.arc_weight, later.predecessor, later.successor):
        total += weight * max(0, state.finish[before] - start) * (after == activity)
        total += weight * max(0, finish - state.start[after]) * (before == activity)
    return total + np.maximum(0, excess + arrays.stocks.use[mode]) @ state.stock_weight


@entry
def make_move(worker, state, activity):
    move(worker, state, activity)


def stirred(run, worker, row):
    """A search under a deadline that cannot be met, so that much is broken and the weights differ."""
    state = weighting_state(worker.arrays, weighting_tables(worker.arrays, run.random), row)
    state.wanted = OPTIMUM - 3
    for _ in range(12):
        run.advance(sweep, [worker], [state])
    return state


@pytest.mark.parametrize("seed", range(3))
def test_the_state_accounts_for_its_schedule(seed):
    def check(run, worker, row):
        arrays, state = worker.arrays, stirred(run, worker, row)
        free, excess = placed(arrays, state)
        assert (state.free == free).all()
        assert state.excess == pytest.approx(excess)
        assert state.start.min() >= 0
        assert state.finish.max() <= state.deadline == OPTIMUM - 3
        broken = np.flatnonzero(state.finish[arrays.later.predecessor] > state.start[arrays.later.successor])
        assert set(broken) <= set(state.broken_arcs[: state.broken])

    inspect(packed_project(seed), check)


def test_a_move_is_the_cheapest_of_all_modes_and_near_starts():
    def check(run, worker, row):
        arrays, state = worker.arrays, stirred(run, worker, row)
        tables, modes = state.tables, arrays.modes
        for activity in range(0, arrays.size, 5):
            middle = (state.start[activity] + state.finish[activity]) // 2
            first, last = (
                max(tables.head[activity], middle - 14),
                min(state.deadline - tables.tail[activity], middle + 14),
            )
            cheapest = min(
                cost(arrays, state, activity, mode, start)
                for mode in range(modes.first[activity], modes.first[activity + 1])
                for start in range(first, last + 1 - modes.duration[mode])
            )
            make_move(worker, state, activity)
            made = cost(arrays, state, activity, state.mode[activity], state.start[activity])
            assert made <= cheapest + tables.noise.max() + 1e-3

    inspect(packed_project(0), check)


@pytest.mark.parametrize(("options", "suits"), [({}, True), ({"stock": False}, False), ({"longest": 55}, False)])
def test_it_is_used_where_a_stock_binds_and_modes_are_short(options, suits):
    answers = []
    inspect(packed_project(0, **options), lambda run, worker, row: answers.append(can_weigh_constraints(run)))
    assert answers == [suits]


@pytest.mark.parametrize("seed", range(3))
def test_it_comes_near_to_a_perfect_packing_by_itself(seed):
    def check(run, worker, row):
        assert row.fitness[0] > OPTIMUM + 2
        assert weigh_constraints(run, [worker], row, patience=20_000)
        assert OPTIMUM <= run.best.makespan <= OPTIMUM + 2

    inspect(packed_project(seed), check)


def test_it_refuses_what_it_cannot_search():
    def unsuited(run, worker, row):
        with pytest.raises(PluginError, match="does not suit"):
            weigh_constraints(run, [worker], row, 100)

    def unevaluated(run, worker, row):
        with pytest.raises(PluginError, match="evaluated and feasible row"):
            weigh_constraints(run, [worker], run.population(1), 100)

    inspect(packed_project(0, stock=False), unsuited)
    inspect(packed_project(0), unevaluated)


def test_a_project_with_no_links_and_no_scarce_resource_is_searched():
    builder = Builder()
    builder.add_resource("money", 100, renewable=False)
    for number in range(50):
        builder.add_activity(str(number))
        for duration, money in ((9, 1), (6 + number % 2, 2), (3, 3)):
            builder.add_mode(str(number), duration, {"money": money})

    def check(run, worker, row):
        weigh_constraints(run, [worker], row, 500)
        # Below 7, half of them need 3 and the others at least 2.
        assert run.best.makespan == 7

    inspect(builder.build(), check)


def test_the_threads_do_not_change_the_result():
    project = packed_project(5)
    one, two = (metasched.solve(project, algorithm="memetic", schedules=100_000, threads=count) for count in (1, 2))
    assert one.best == two.best
