"""Allocates a worker's profile, in the form that the project takes."""

import numpy as np

from metasched.compiled.indirect import entry_address
from metasched.compiled.lanes import BYTE_LANES, QUAD_LANES
from metasched.compiled.struct import Struct, zeros
from metasched.compiled.timing import load_module
from metasched.encoding.kernels.arrays import Needs, ProjectArrays, Supply
from metasched.encoding.kernels.outline import LENGTHS, STRETCH, UNMEASURED
from metasched.encoding.kernels.timelines import Timelines
from metasched.encoding.kernels.worker import Outline, Profile, Sketch
from metasched.encoding.renewables import LARGEST_CELL, MOST_CELLS, cell_periods


def make_profile(arrays: ProjectArrays, pieces: int, timelines: Timelines) -> Profile:
    """A profile with room for so many bookings."""
    supply = arrays.supply
    in_steps = not (supply.in_cells or supply.in_lines)
    steps = min(2 * pieces, supply.horizon) + supply.steps + 4 if in_steps else 0
    profile = _profile(supply, arrays.needs, steps, timelines)
    if in_steps and arrays.needs.shapes and supply.resources:
        _add_sketch(arrays, profile)
    return profile


def _profile(supply: Supply, needs: Needs, steps: int, timelines: Timelines) -> Profile:
    cells = zeros(len(supply.cells), np.uint8)
    cells[:] = supply.cells
    stretches = supply.periods // STRETCH + BYTE_LANES if supply.in_cells and needs.shapes else 0
    bounds = zeros(len(supply.cells) // supply.periods * LENGTHS * stretches, np.uint8)
    bounds[:] = UNMEASURED
    return Profile(
        supply=supply,
        needs=needs,
        cells=cells,
        full_until=zeros(needs.shapes),
        outline=Outline(stretches=stretches, cells=bounds, current=zeros(stretches, np.uint8)),
        sketch=Sketch(),
        time=zeros(steps),
        free=zeros(steps * supply.words),
        timelines=timelines,
    )


def _fields(struct: Struct) -> dict[str, object]:
    return {name: getattr(struct, name) for name in struct._fields}


def _add_sketch(arrays: ProjectArrays, profile: Profile) -> None:
    supply, needs = arrays.supply, arrays.needs
    grain = 1 + int(arrays.modes.longest.mean()) // QUAD_LANES
    periods = cell_periods(supply.horizon // grain, int(arrays.modes.longest.max()) // grain + 1)
    if supply.resources * periods > MOST_CELLS:
        return
    unit, in_quads = -(-np.maximum(1, supply.peak) // LARGEST_CELL), supply.resources in (3, 4)
    cells = zeros((4 if in_quads else supply.resources, periods), np.uint8)
    cells[: supply.resources] = (supply.peak // unit)[:, None]
    amount = np.where(needs.min_rate, 0, needs.amount // unit[needs.resource])
    quads = zeros((len(needs.quad), 4), np.uint8)
    if in_quads:
        quads[np.repeat(np.arange(len(quads)), np.diff(needs.first)), needs.resource] = amount
    in_cells = {"in_cells": True, "in_quads": in_quads, "cells": (cells.T if in_quads else cells).reshape(-1)}
    coarse = vars(profile)["coarse"] = _profile(
        Supply(**_fields(supply) | in_cells | {"horizon": supply.horizon // grain, "periods": periods, "steps": 1}),
        Needs(**_fields(needs) | {"amount": amount, "quad": quads.view(np.uint32).reshape(-1)}),
        0,
        profile.timelines,
    )
    kernels, sketch = load_module("metasched.encoding.kernels.sketch"), profile.sketch
    sketch.cells, sketch.grain = coarse.address, grain
    sketch.clear = entry_address(kernels.clear_sketch, coarse)
    sketch.fit = entry_address(kernels.earliest_by_sketch, coarse, profile, 0, 0, 0)
    sketch.book = entry_address(kernels.book_sketch, coarse, 0, 0, 0, 0)
