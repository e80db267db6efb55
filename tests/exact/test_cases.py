"""The projects whose optima and front were proved elsewhere."""

import json

import pytest

from metasched import read, solve
from metasched.search.objectives import resolve_objective
from metasched.search.request import Request
from metasched.search.searching import search


@pytest.mark.parametrize("algorithm", ["exact", "auto"])
@pytest.mark.parametrize("folder", ["cases", "cases/mixed"])
def test_every_expected_value_is_matched_and_proved(shared, folder, algorithm):
    for row in json.loads((shared / folder / "expected.json").read_text()):
        path, objective = shared / folder / row["instance"], row["objective"]
        result = solve(path, objective, algorithm=algorithm, schedules=200_000, threads=1)
        assert result.status == row["status"], row
        for name in ("score", "structure_score", objective) if result.solutions else ():
            assert result.best.value(name) == pytest.approx(row[name], abs=1e-5), row


def test_the_proved_front_has_exactly_the_known_points(shared):
    names = ("makespan", "cost", "quality")
    request = Request("exact", tuple(map(resolve_objective, names)), schedules=10**6)
    result = search(read(shared / "cases" / "trade-off.json"), request)
    assert result.status == "optimal"
    points = sorted([round(each.value(name), 9) for name in names] for each in result.solutions)
    assert points == sorted(json.loads((shared / "cases" / "trade-off.front.json").read_text()))
