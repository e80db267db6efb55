import json
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, strategies

import metasched
from experiments.indicator_numpy import FORMULAS, Network
from metasched import Activity, Indicator, InputError, InputWarning, Link, Mode, Project, Resource
from tests.support.cli import run
from tests.support.projects import projects

EXAMPLES = json.loads((Path(__file__).parent / "examples.json").read_text(encoding="utf-8"))
CREW = (Resource("crew", 4),)


def task(id, duration, crew=1, **details):
    return Activity(id, (Mode(duration, {"crew": crew}),), **details)


def some_modes(project, seed):
    return np.random.default_rng(seed).integers(0, [len(each.modes) for each in project.activities])


@pytest.mark.parametrize("compat", [False, True])
def test_every_reference_value(shared, compat):
    cases = json.loads((shared / "indicators/reference.json").read_text(encoding="utf-8"))["cases"]
    assert cases
    for case in cases:
        modes = ",".join(map(str, case["modes"]))
        outcome = run(
            "indicators", shared / "indicators" / case["file"], "--modes", modes, "--json", *["--compat"] * compat
        )
        found = outcome.json["indicators"]
        expected = case["authors"] | ({} if compat else case["corrected"]) | case.get("convention", {})
        for name, value in expected.items():
            assert found[name] == pytest.approx(value, rel=1e-9, abs=1e-9), (case["id"], name)
        for name, value in case.get("published", {}).items() if compat else ():
            assert found[name] == pytest.approx(value, abs=1e-3), (case["id"], name)


@pytest.mark.parametrize("case", EXAMPLES["arlf_examples"]["cases"])
def test_the_published_loading_factors(case):
    tasks = [task(str(id), *pair) for id, pair in enumerate(zip(case["durations"], case["demands"]), 1)]
    project = Project(tasks, CREW, [Link(str(tail), str(head)) for tail, head in case["arcs"]])
    assert metasched.indicators(project)["ARLF"] == pytest.approx(case["ARLF"], abs=1e-3)


@given(projects((1, 12), ("stocks",)), strategies.integers(0, 99))
def test_the_kernels_agree_with_plain_numpy_and_keep_the_identities(project, seed):
    genes = some_modes(project, seed)
    found, network = metasched.indicators(project, genes + 1), Network(project)
    for name in FORMULAS:
        assert found[name] == pytest.approx(float(network.value(name, genes)), abs=1e-9), name
    size = len(project.activities)
    assert [found["RU"], found["TOTOFACT"], found["TOTUFACT"]] == pytest.approx(
        [2 * found[n] for n in ("PCTR", "OFACT", "UFACT")]
    )
    assert [found["TOTSLACK_R"], found["NSLACK"]] == pytest.approx([size * found[n] for n in ("XSLACK_R", "PCTSLACK")])


@pytest.mark.filterwarnings("ignore::metasched.InputWarning")
@given(projects((1, 8), ("lags", "windows")), strategies.integers(0, 99))
def test_the_critical_path_under_lags_is_the_shortest_schedule_with_ample_resources(project, seed):
    genes = some_modes(project, seed).tolist()
    durations = {each.id: each.modes[gene].duration for each, gene in zip(project.activities, genes)}
    starts = {each.id: each.release for each in project.activities}
    for link in project.links * len(starts):
        before, after = (genes[project.positions[id]] for id in link.pair)
        lag = link.lag[before][after] if isinstance(link.lag, tuple) else link.lag
        event = starts[link.predecessor] + durations[link.predecessor] * (link.type[0] == "F")
        earliest = event + lag - durations[link.successor] * (link.type[1] == "F")
        starts[link.successor] = max(starts[link.successor], earliest)
    found = metasched.indicators(project, [gene + 1 for gene in genes])
    assert found["MAXCPL"] == max(starts[id] + durations[id] for id in starts)
    assert 0 <= found["XFREESLK"] <= found["XSLACK"]


def test_slack_under_lags_and_a_late_release():
    links = (Link("a", "b", "SS", 1), Link("a", "b", "FF", 0), Link("c", "b", lag=1))
    found = metasched.indicators(Project((task("a", 2, release=1), task("b", 3), task("c", 4, release=1)), CREW, links))
    # b runs from 6 to 9, so a may start as late as 5. Nothing runs in the first period.
    assert (found["MAXCPL"], found["NSLACK"], found["CNC"]) == (9, 1, pytest.approx(2 / 3))
    assert found["XSLACK"] == found["XFREESLK"] == pytest.approx(4 / 3)
    assert found["UFACT"] == pytest.approx((4 * 9 - 9) / 9)


def test_decimals_leave_no_noise():
    tasks = (task("a", 0.1, 0.1), task("b", 0.2, 0.2), task("c", 0.3, 0))
    found = metasched.indicators(Project(tasks, (Resource("crew", 0.2),), (Link("a", "b"),)))
    assert (found["MAXCPL"], found["NSLACK"], found["RS"]) == (0.3, 0, 1)
    assert found["OFACT"] == pytest.approx(0, abs=1e-12)


def test_long_times_and_long_chains():
    tasks = [task(str(id), 10**6 + id) for id in range(200)]
    found = metasched.indicators(Project(tasks, CREW, [Link(str(id), str(id + 1)) for id in range(199)]))
    assert (found["OS"], found["I2"], found["XUTIL"], found["UFACT"], found["RS"]) == (1, 1, 0.25, 3, 1)


def test_a_cycle_is_opened_at_its_negative_lag_and_said_so():
    links = (Link("b", "a", "SS", 2), Link("a", "b", "SS", -5))
    with pytest.warns(InputWarning, match="close a cycle"):
        assert metasched.indicators(Project((task("a", 3), task("b", 1)), CREW, links))["MAXCPL"] == 5


def test_work_content_is_delivered_evenly():
    with pytest.warns(InputWarning, match="evenly"):
        found = metasched.indicators(Project((Activity("a", (Mode(work={"crew": 7}),), category="C"),), CREW))
    assert (found["MAXCPL"], found["XDMND"], found["XUTIL"]) == (2, 3.5, 7 / 8)


def test_without_resources_their_indicators_are_missing():
    project = Project((Activity("a", (Mode(2),)),))
    with pytest.warns(InputWarning, match="no resource indicators"):
        found = metasched.indicators(project)
    assert (found["RF"], found["GINI"], found["I2"], found["OS"], found["VADUR"]) == (None, None, 1, 0, 0)
    with pytest.raises(InputError, match="XUTIL needs a renewable resource"):
        metasched.solve(project, "XUTIL", algorithm="ga", schedules=50)


def test_an_indicator_of_ones_own():
    widest = Indicator("WIDEST", lambda plan: (plan.latest_starts - plan.earliest_starts).max())
    project = Project((task("a", 2), task("b", 7)), CREW)
    assert dict(metasched.indicators(project, indicator=[widest, "x-dur"])) == {"WIDEST": 5, "XDUR": 4.5}
    with pytest.raises(InputError, match="must return a finite number"):
        metasched.indicators(project, indicator=Indicator("BROKEN", lambda plan: None))


def test_an_indicator_that_a_package_registers(tmp_path, monkeypatch):
    (tmp_path / "own_indicators.py").write_text("def longest(plan):\n    return plan.durations.max()\n")
    (tmp_path / "own-1.dist-info").mkdir()
    (tmp_path / "own-1.dist-info/METADATA").write_text("Name: own\nVersion: 1\n")
    (tmp_path / "own-1.dist-info/entry_points.txt").write_text(
        "[metasched.indicators]\nLONGEST = own_indicators:longest\n"
    )
    monkeypatch.syspath_prepend(tmp_path)
    longest = max(each.modes[0].duration for each in metasched.read("example:house").activities)
    assert run("indicators", "example:house", "--indicator", "longest", "--json").json["indicators"] == {
        "LONGEST": longest
    }


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("--modes", "1,2"), "2 given, but the project has 14 activities"),
        (("--modes", "9" + ",1" * 13), "modes, place 1: activity"),
        (("--modes", "1," * 13 + "x"), "not 'x'"),
        (("--indicator", "XUTL"), "did you mean 'XUTIL'"),
    ],
)
def test_bad_input_gets_a_message(arguments, message):
    outcome = run("indicators", "example:house", *arguments)
    assert (outcome.status, outcome.out) == (2, "")
    assert message in outcome.err


def test_the_table_fits_a_terminal_and_a_file(tmp_path):
    outcome = run("indicators", "example:house", "-o", tmp_path / "values.csv")
    assert max(map(len, outcome.out.splitlines())) <= 80
    assert "critical path length" in outcome.out
    assert "UTIL_k,builders," in (tmp_path / "values.csv").read_text(encoding="utf-8")
