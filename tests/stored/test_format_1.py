"""What format 1 stored opens whole. The files in `format_1` are never edited or made again."""

import json
import shutil
from datetime import date
from pathlib import Path

import pytest

import metasched
from metasched import Activity, Costs, Limits, Link, Mode, OutlineRow, Resource, Window, study
from tests.support.cli import run

STORED = Path(__file__).parent / "format_1"
RESULTS = [f"shed.{kind}.json" for kind in ("solve", "infeasible", "pareto", "rank", "timeframe")]


def stored_json(name):
    return json.loads((STORED / name).read_bytes())


def assert_holds(found, stored):
    """A later version may add keys, but must keep every one that was stored."""
    if isinstance(stored, dict):
        for key in stored.keys() - {"format"}:
            assert_holds(found[key], stored[key])
    elif isinstance(stored, list):
        for pair in zip(found, stored, strict=True):
            assert_holds(*pair)
    else:
        assert found == stored


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", ["every_key.json", "every_key.toml"])
def test_a_project_with_every_key(name):
    estimates = {"optimistic": 3, "pessimistic": 6.5}
    durations = {"min_duration": 2, "crash_cost": 3, "max_duration": 5, "delay_saving": 1}
    dig = Mode(4, {"crew": 2, "steel": 1.5}, cost=7.25, quality=0.8, **estimates, **durations)
    assert metasched.read(STORED / name) == metasched.Project(
        activities=[
            Activity("begin", [Mode(0)], dummy=True),
            Activity("dig", [dig], name="Dig", release=1, deadline=30, score=0.9, exclusion_score=0.3, planned=False),
            Activity("wire", [Mode(work={"crew": 7}, min_rate={"crew": 2}, max_rate={"crew": 3})], category="D"),
            Activity("paint", [Mode(4), Mode(2, cost=9)]),
        ],
        resources=[Resource("crew", 4, calendar=[Window(2, 3, 1)]), Resource("steel", 9.5, renewable=False)],
        links=[Link("dig", "wire", "SS", [[1]], max_lag=8, score=0.7, exclusion_score=0.4)],
        costs=Costs(fixed=10.5, per_period=2, interest=0.01),
        limits=Limits(deadline=40, budget=900, min_quality=0.5, min_score=0.1, min_structure_score=0.2),
        scoring="product",
        name="Every key",
        start_date=date(2027, 3, 1),
        workdays=[0, 1, 5],
        holidays=[date(2027, 3, 8)],
        working_hours=[(7 * 60, 14 * 60 + 30)],
        outline=[
            OutlineRow("all", level=0, kind="summary", name="All", uid=0),
            *(OutlineRow(id, uid=7 if id == "dig" else None) for id in ("begin", "dig", "wire", "paint")),
        ],
    )


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", ["shed.json", "shed.csv", "shed.xlsx"])
def test_a_project_in_a_table(name):
    assert_holds(metasched.to_json(metasched.read(STORED / name)), stored_json("shed.json"))


@pytest.mark.parametrize("name", ["every_key.solve.json", *RESULTS])
def test_a_result_is_valid_loses_nothing_and_makes_a_page(name, tmp_path):
    project = STORED / f"{name.split('.')[0]}.json"
    result = metasched.read_result(STORED / name, project)
    assert metasched.check(project, result).faults == ()
    assert_holds(metasched.to_json(result), stored_json(name))
    metasched.write(result, tmp_path / "page.html")
    assert result.project.name in (tmp_path / "page.html").read_text(encoding="utf-8")


def test_a_plan_can_be_picked_from_a_front():
    outcome = run("pareto", STORED / "shed.json", "--from", STORED / "shed.pareto.json", "--pick", "cost=1", "--json")
    costs = [plan["cost"] for plan in stored_json("shed.pareto.json")["solutions"]]
    assert costs[outcome.json["pareto"]["picked"] - 1] == min(costs)


@pytest.mark.parametrize("name", ["bounds.json", "bounds.csv"])
def test_bounds_can_be_compared(name):
    comparison = metasched.srd(STORED / name, draws=100)["time, lower"]
    assert (comparison.reference, comparison.rows, list(comparison.scores)) == ("MAXCPL", 4, ["XDUR"])


@pytest.fixture
def copied(tmp_path):
    return shutil.copytree(STORED, tmp_path / "copy")


def test_a_study_has_all_its_runs_and_reports(copied):
    runs = study.load(copied / "study", traces=True)
    assert len(runs) == study.status(copied / "study").done == 8
    for row in runs.itertuples():
        stored = stored_json(f"study/{row.file}")
        assert (row.seed, row.instance) == (stored["seed"], stored["run"]["instance"])
        assert (row.makespan, row.cost) == (stored["solutions"][0]["makespan"], stored["solutions"][0]["cost"])
        assert list(map(list, row.trace)) == stored["trace"]
        assert metasched.check(copied / row.instance, copied / "study" / row.file)
    study.report(copied / "study")
    assert "small colony" in (copied / "study" / "report.html").read_text(encoding="utf-8")


@pytest.mark.filterwarnings("ignore:the code of .* has changed")
def test_a_study_file_runs_in_its_old_folder_and_keeps_the_runs(copied):
    assert study.run(copied / "study.toml", copied / "study", jobs=1).done == 8
    for run_file in (STORED / "study" / "runs").glob("*/*.json"):
        assert (copied / run_file.relative_to(STORED)).read_bytes() == run_file.read_bytes()


@pytest.mark.parametrize(
    ("name", "arguments"),
    [
        ("shed.json", "solve shed.json"),
        ("shed.solve.json", "check shed.json shed.solve.json"),
        ("shed.solve.json", "solve shed.json --warm-start shed.solve.json"),
        ("shed.pareto.json", "pareto shed.json --from shed.pareto.json"),
        ("bounds.json", "srd bounds.json"),
        ("study/study.json", "study status study"),
        ("study/study.json", "study report study"),
        ("study/study.json", "study run study.toml -o study"),
    ],
)
def test_a_newer_format_is_named_as_such(copied, monkeypatch, name, arguments):
    monkeypatch.chdir(copied)
    (copied / name).write_text(json.dumps(stored_json(name) | {"format": 999, "new": []}), encoding="utf-8")
    outcome = run(*arguments.split())
    assert outcome.status == 2
    assert "format 999, which is newer" in outcome.err
