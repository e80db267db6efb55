import random
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings, strategies

from metasched import Builder, Resource
from metasched.encoding import renewables
from metasched.encoding.encoding import Encoding
from metasched.encoding.kernels.batches import evaluate_rows
from metasched.encoding.operators import Operators
from metasched.encoding.pruning import usable_modes
from metasched.encoding.sums import Purpose
from metasched.model.schedule import TOTALS
from metasched.results.verifier import verify
from tests.support.projects import EVERY_FEATURE, projects
from tests.support.reference_decoder import reference_times

# The shape of a project, and the path that it must take: plain, in cells, with successor vectors.
PATHS = {
    "cells": ({}, (True, True, True)),
    "long runs in cells": ({"longest": 150}, (True, True, True)),
    "quads": ({"resources": 3}, (True, True, True)),
    "long runs in quads": ({"resources": 4, "longest": 20, "capacity": 250}, (True, True, True)),
    "general in quads": ({"resources": 4, "general": True}, (False, True, True)),
    "many resources": ({"resources": 9}, (True, True, True)),
    "successor lists": ({"size": 520, "longest": 2, "resources": 1}, (True, True, False)),
    "long and general": ({"size": 520, "longest": 2, "resources": 1, "general": True}, (False, True, False)),
    "large capacities": ({"capacity": 10_000}, (True, False, True)),
    "several words": ({"capacity": 10**9, "resources": 5}, (True, False, True)),
    "long durations": ({"longest": 900, "size": 8}, (True, False, True)),
    "general in cells": ({"general": True}, (False, True, True)),
    "general long runs": ({"general": True, "longest": 120, "size": 8}, (False, True, True)),
    "general in steps": ({"general": True, "capacity": 10_000}, (False, False, True)),
}


def shaped_project(seed, size=25, longest=9, resources=2, capacity=10, general=False):
    draw = random.Random(seed)
    builder = Builder()
    for number in range(resources):
        windows = [(3, 5, 0), (9, 9 + longest, draw.randint(0, 2 * capacity))] if general else []
        builder.add_resource(f"r{number}", capacity, calendar=windows)
    everything = {f"r{number}": capacity - 1 for number in range(resources)}
    # These fix the units and the path, whatever is drawn.
    builder.add_activity("wide", longest, everything)
    builder.add_activity("wider", longest - 1, dict.fromkeys(everything, capacity))
    for index in draw.sample(range(size), size):
        details = {"release": draw.randint(0, 6), "category": draw.choice("AB")} if general else {}
        builder.add_activity(f"a{index}", **details)
        for _ in range(2):
            duration = draw.choice([0, *[draw.randint(longest // 3, longest)] * 9])
            builder.add_mode(f"a{index}", duration, {id: draw.randint(0, capacity) for id in everything})
    for after in range(1, size):
        for before in draw.sample(range(after), min(after, draw.randint(0, 2))):
            kind = (draw.choice(["FS", "SS"]), draw.choice([1, [[0, 2], [3, 1]]])) if general else ()
            builder.add_link(f"a{before}", f"a{after}", *kind)
    return builder.build()


def evaluated(encoding, size, seed=0, improve=False, neutral=False):
    population = Operators(encoding, np.random.default_rng(seed)).random(size)
    if neutral:
        population.genes[:, encoding.size :] = encoding.neutral_genes[encoding.size :]
    evaluate_rows(encoding.worker(0), population, 0, size, improve, seed)
    return population


def encoded(project, **purpose):
    return None if usable_modes(project, drop_dominated=False).obstacle else Encoding.of(project, Purpose(**purpose))


@pytest.mark.parametrize("path", PATHS)
@settings(max_examples=4)
@given(seed=strategies.integers(0, 10**6))
def test_every_path_gives_the_reference_schedule(path, seed):
    shape, expected_path = PATHS[path]
    project = shaped_project(seed, **shape)
    encoding = Encoding.of(project)
    arrays = encoding.arrays
    assert (arrays.plain, arrays.supply.in_cells, arrays.later.blocks > 0) == expected_path
    assert arrays.supply.in_quads == path.endswith("quads")
    population = evaluated(encoding, 2, seed, neutral=True)
    for row in range(2):
        modes = [numbers[gene] - 1 for numbers, gene in zip(encoding.mode_numbers, population.modes[row])]
        found = [(entry.start, entry.finish) for entry in encoding.schedule(population, row).activities]
        assert found == reference_times(project, population.order[row].tolist(), modes)


@pytest.mark.parametrize("general", [False, True])
@pytest.mark.parametrize(
    ("resources", "longest", "capacity"),
    [
        (1, 3, 16),
        (2, 60, 16),
        (3, 5, 16),
        (4, 22, 16),
        (6, 9, 16),
        (1, 4, 255),
        (3, 700, 5),
        (4, 9, 999),
        (6, 70, 10**7),
    ],
)
def test_a_long_project_skips_no_room(resources, longest, capacity, general, monkeypatch):
    project = shaped_project(resources, 600, longest, resources, capacity, general)
    skipping = Encoding.of(project)
    monkeypatch.setattr(renewables, "_MOST_IN_SHORT_PROJECT", 1000)
    thorough = Encoding.of(project.replace(name="thorough"))
    profiles = [each.worker(0).profile for each in (skipping, thorough)]
    assert [bool(each.outline.stretches if capacity == 16 else each.sketch.cells) for each in profiles] == [True, False]
    for improve in (False, True):
        population = evaluated(skipping, 8, improve=improve)
        finishes = population.finishes.copy()
        evaluate_rows(thorough.worker(0), population, 0, 8, False, 0)
        assert population.feasible.all()
        assert (population.finishes == finishes).all()


@settings(max_examples=300)
@given(
    project=projects(sizes=(1, 9), features=EVERY_FEATURE),
    improve=strategies.booleans(),
    delay_all=strategies.booleans(),
)
def test_the_verifier_accepts_whatever_is_called_feasible(project, improve, delay_all):
    if encoding := encoded(project, delay_all=delay_all):
        encoding.price_modes(1000, 1)
        population = evaluated(encoding, 12, improve=improve)
        for row in np.flatnonzero(population.feasible):
            schedule = encoding.schedule(population, row)
            assert verify(project, schedule) == []
            assert population.totals[row] == pytest.approx([schedule.value(name) for name in TOTALS])


@settings(max_examples=150)
@given(project=projects(sizes=(2, 12), features=EVERY_FEATURE))
def test_improving_never_worsens_and_can_be_replayed(project):
    if encoding := encoded(project):
        encoding.price_modes(1000, 1)
        before = evaluated(encoding, 10)
        before = before[before.feasible]
        after = before.copy()
        evaluate_rows(encoding.worker(0), after, 0, len(after), True, 1)
        assert after.feasible.all()
        assert (after.fitness <= before.fitness).all()
        replayed = after.copy()
        evaluate_rows(encoding.worker(0), replayed, 0, len(after), False, 2)
        assert (replayed.starts == after.starts).all()
        assert (replayed.fitness == after.fitness).all()


def test_improving_shortens_random_schedules():
    encoding = Encoding.of(shaped_project(0, size=60))
    assert evaluated(encoding, 20, improve=True).fitness.mean() < 0.97 * evaluated(encoding, 20).fitness.mean()


@settings(max_examples=150)
@given(project=projects(sizes=(2, 8), features=("calendars", "lags", "max_lags", "pauses", "work", "crashing")))
def test_cells_and_steps_agree_on_pauses_rates_and_maximum_lags(project):
    # Two more activities that exclude each other, on a resource that does or does not fit a byte.
    extra = Builder()
    extra.add_resource("vast", 2000)
    for name, amount in (("x", 1999), ("y", 1000)):
        extra.add_activity(name, 1, {"vast": amount})
    extra = extra.build()
    in_steps = project.replace(
        activities=project.activities + extra.activities, resources=project.resources + extra.resources
    )
    small = [replace(each, modes=[replace(each.modes[0], demands={"vast": 2})]) for each in extra.activities]
    in_cells = project.replace(
        activities=[*project.activities, *small], resources=[*project.resources, Resource("vast", 2)]
    )
    if encoded(project):
        one, other = Encoding.of(in_cells), Encoding.of(in_steps)
        assert (one.arrays.supply.in_cells, other.arrays.supply.in_cells) == (True, False)
        one, other = evaluated(one, 10), evaluated(other, 10)
        assert (one.feasible == other.feasible).all()
        assert (one.finishes[one.feasible] == other.finishes[one.feasible]).all()


def test_modes_that_make_a_positive_cycle_are_repaired():
    builder = Builder()
    for name in "ab":
        builder.add_activity(name, 1)
        builder.add_mode(name, 2)
    builder.add_link("a", "b", "SS", [[5, 5], [5, 1]], max_lag=2)
    population = evaluated(Encoding.of(builder.build()), 30)
    assert population.feasible.all()
    assert (population.modes == 1).all()


def test_overspent_stocks_are_repaired():
    builder = Builder()
    builder.add_resource("steel", 12, renewable=False)
    for number in range(10):
        builder.add_activity(str(number), 1, {"steel": 3})
        builder.add_mode(str(number), 5, {"steel": 1})
    population = evaluated(Encoding.of(builder.build()), 30)
    assert population.feasible.all()
    assert (population.modes.sum(axis=1) >= 9).all()


def test_memory_does_not_grow_with_the_horizon():
    def profile_bytes(longest):
        profile = Encoding.of(shaped_project(0, longest=longest)).worker(0).profile
        return profile.cells.nbytes + profile.time.nbytes + profile.free.nbytes

    assert profile_bytes(5_000) == profile_bytes(500_000_000) < 10_000
