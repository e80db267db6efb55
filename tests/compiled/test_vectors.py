import numpy as np
from hypothesis import given, strategies

from metasched.compiled.jit import entry
from metasched.compiled.struct import Struct
from metasched.compiled.vectors import (
    LANES,
    SingleRows,
    Singles,
    counting,
    higher,
    lanes_above,
    least,
    load,
    lower,
    running_sum,
    save,
)


class Sheet(Struct):
    given: Singles
    found: SingleRows
    above: int
    least: float


@entry
def work_out(sheet, number):
    first, second = load(sheet.given, 0), load(sheet.given, 3)
    save(sheet.found[0], 0, (first + number) * second - 0.5 * first)
    save(sheet.found[1], 0, lower(first, second) - higher(number, second))
    save(sheet.found[2], 0, running_sum(first, second))
    first += counting(number)
    save(sheet.found[3], 0, first)
    sheet.above, sheet.least = lanes_above(second, number), least(second)


# Small whole numbers are exact in any order of adding.
@given(
    strategies.lists(strategies.integers(-99, 99), min_size=LANES + 3, max_size=LANES + 3), strategies.integers(-9, 9)
)
def test_vectors_agree_with_numpy(values, number):
    sheet = Sheet(given=values, found=np.zeros((4, LANES)))
    work_out(sheet, number)
    first, second = np.array(values[:LANES]), np.array(values[3:])
    assert sheet.found.tolist() == [
        ((first + number) * second - first / 2).tolist(),
        (np.minimum(first, second) - np.maximum(number, second)).tolist(),
        (first.cumsum() + second[-1]).tolist(),
        (first + number + np.arange(LANES)).tolist(),
    ]
    assert sheet.above == sum(1 << lane for lane in range(LANES) if second[lane] > number)
    assert sheet.least == second.min()
