import pytest

from metasched import InputError, Mode, interpolated_modes

NORMAL = Mode(8, {"crew": 2, "oil": 0.5}, cost=100, quality=0.9)
CRASH = Mode(4, {"crew": 5, "oil": 1.5}, cost=180, quality=0.7)


def test_a_mode_per_period_lies_on_the_line_and_people_stay_whole():
    modes = interpolated_modes(NORMAL, CRASH)
    assert [mode.duration for mode in modes] == [8, 7, 6, 5, 4]
    assert [mode.cost for mode in modes] == [100, 120, 140, 160, 180]
    assert [mode.quality for mode in modes] == [0.9, 0.85, 0.8, 0.75, 0.7]
    assert [mode.demands["crew"] for mode in modes] == [2, 3, 4, 5, 5]
    assert [mode.demands["oil"] for mode in modes] == [0.5, 0.75, 1, 1.25, 1.5]


@pytest.mark.parametrize(("step", "durations"), [(3, [8, 5, 4]), (1.5, [8, 6.5, 5, 4]), (9, [8, 4])])
def test_another_step_keeps_both_ends(step, durations):
    assert [mode.duration for mode in interpolated_modes(NORMAL, CRASH, step)] == durations


@pytest.mark.parametrize("step", [0, -1, 0.001, float("nan")])
def test_a_bad_step_is_refused(step):
    with pytest.raises(InputError, match="the step must be"):
        interpolated_modes(NORMAL, CRASH, step)


def test_what_cannot_be_interpolated_is_not_lost():
    with pytest.raises(InputError, match="can be interpolated"):
        interpolated_modes(Mode(8, pessimistic=12), CRASH)
