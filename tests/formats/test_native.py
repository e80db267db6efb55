import json
import os
from datetime import date
from pathlib import Path

import jsonschema
import pytest

from metasched import Costs, InputError, Limits, Link, Mode, Project, Resource, Window, read, read_result, write
from metasched.formats import example_names, project_json, result_json
from metasched.formats.files import write_atomically
from metasched.formats.native.project_reader import KEYS
from metasched.model.outline import OutlineRow
from metasched.model.overrides import Overrides
from metasched.model.parts import Activity
from metasched.model.size_limits import LARGEST_FILE
from tests.support.projects import FEATURES, random_project

SCHEMA = json.loads((Path(__file__).parents[2] / "docs" / "project.schema.json").read_text())


def project_text(*activities, **rest):
    return json.dumps({"activities": activities, **rest}, indent=1)


def dig(**details):
    return {"id": "dig", "modes": [{"duration": 2}], **details}


def test_all_faults_come_at_once_with_their_lines(desk):
    text = """{"activities": [
      {"id": "a", "modes": [{"durration": 1}]},
      {"id": "a", "modes": [{"duration": -1}]},
      {"id": "b", "modes": []},
      {"id": "c", "modes": [{"duration": NaN, "cost": 1, "cost": 2}]}],
     "links": [{"from": "a", "to": "z"}, {"from": "a"}]}"""
    message = desk.refusal(text, "plan.json")
    assert "8 faults" in message
    for fault in (
        "line 2, activity 'a', mode 1: unknown key 'durration'; did you mean 'duration'?",
        "line 3, activity 'a': this id is repeated",
        "line 3, activity 'a', mode 1: duration cannot be negative",
        "line 4, activity 'b': has no mode",
        "line 5: the key 'cost' is given twice",
        "line 5, activity 'c', mode 1: duration must be a finite number",
        "line 6, link 'a' -> 'z': unknown activity 'z'",
        "line 6, link 2: lacks to",
    ):
        assert fault in message


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "the file is empty"),
        ('{"activities": [', "line 1, column 17: the JSON ends too early"),
        ('{"activities": [],}', "no comma before a closing bracket"),
        ("[{}]", "one JSON object"),
        ("{}", "lacks activities"),
        ('{"format": 2, "new": 1}', "format 2, which is newer"),
        ('{"status": "unknown", "solutions": []}', "this is a result file"),
        ('{"name": "\\ud800", "activities": []}', "half of a \\u escape pair"),
        ('{"a":' * 100 + "1" + "}" * 100, "limit of 64 levels"),
        ('{"a":' + "[" * 100_000, "limit of 64 levels"),
        ("a." * 10_000 + "b = 1", "limit of 64 levels"),
        ('name = "x"\n[[activities]]\nid = "a"\n[[activities.modes]]\nduration = -1', "line 5, activity 'a', mode 1"),
        ("name = 'x'\nactivities = [", "not valid TOML"),
    ],
    ids=lambda value: value[:30],
)
def test_bad_files_get_their_cause(desk, text, message):
    assert message in desk.refusal(text, "plan.json")


def test_files_that_cannot_be_opened(desk):
    desk.save("{}", "house.json")
    assert "no such file; did you mean 'house.json'?" in desk.refusal(desk.folder / "huose.json")
    assert "this is a folder" in desk.refusal(desk.folder)
    os.truncate(desk.folder / "house.json", LARGEST_FILE + 1)
    assert "larger than the limit" in desk.refusal(desk.folder / "house.json")
    with pytest.raises(InputError, match="did you mean 'bridge'"):
        read("example:brige")


def test_numbers_serve_as_ids_and_nulls_as_defaults(desk):
    activities = [{"id": id, "deadline": None, "modes": [{"duration": 2.0}]} for id in (1, 2.0)]
    project = desk.read(project_text(*activities, links=[{"from": 1.0, "to": "2"}]), "plan.json")
    assert project.links == (Link("1", "2"),)
    assert type(project.activity("2").modes[0].duration) is int


def test_dates_stand_for_times(desk):
    calendar = {"start_date": "01/03/2027", "workdays": ["mon", "Tuesday", "Wed"], "holidays": ["15/03/2027"]}
    text = project_text(dig(release="2027-03-08", deadline="2027-03-16"), limits={"deadline": "2027-03-03"}, **calendar)
    project = desk.read(text, "plan.json")
    assert (project.start_date, project.workdays) == (date(2027, 3, 1), (0, 1, 2))
    assert (project.activities[0].release, project.activities[0].deadline, project.limits.deadline) == (3, 7, 3)
    assert "no start date" in desk.refusal(project_text(dig(release="2027-03-08")), "plan.json")


def test_numbered_workdays_are_read_with_a_warning(desk):
    assert desk.read(project_text(workdays=[1, 2, 3, 4, 5, 6]), "plan.json").workdays == (0, 1, 2, 3, 4, 5)
    assert "read as Mon, Tue, Wed, Thu, Fri, Sat" in desk.warned


CONTINUOUS = {"protocol": "continuous", "modes": [{"duration": 6, "cost": 10}, {"duration": 2, "cost": 30}]}


def test_the_continuous_protocol_fills_in_the_modes(desk):
    modes = desk.read(project_text(dig(**CONTINUOUS, step=2)), "plan.json").activities[0].modes
    assert modes == (Mode(6, cost=10), Mode(4, cost=20), Mode(2, cost=30))


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"step": 0}, "step must be above 0"),
        ({"step": -1}, "step cannot be negative"),
        ({"step": 0.001}, "more than the limit of 1,000 modes"),
        ({"modes": [{"duration": 1}]}, "needs two modes"),
        ({"modes": [{"duration": 3, "optimistic": 1}, {"duration": 1}]}, "optimistic cannot be interpolated"),
        ({"protocol": "discrete", "step": 1}, "step needs the protocol continuous"),
    ],
)
def test_what_cannot_be_interpolated_is_refused(desk, changes, message):
    assert message in desk.refusal(project_text(dig(**CONTINUOUS | changes)), "plan.json")


def test_a_lag_matrix_cannot_be_interpolated(desk):
    text = project_text(dig(**CONTINUOUS), dig(id="b"), links=[{"from": "dig", "to": "b", "lag": [[1], [2]]}])
    assert desk.refusal(text, "plan.json").endswith("cannot be interpolated for a continuous activity; give a number")


def test_a_minimal_result_is_read_and_valid(samples):
    result = read_result(samples / "crashing-table3.result.json", read(samples / "crashing.json"))
    assert (result.best.makespan, result.best.cost, result.faults()) == (6, 13532.5, [])


def test_a_result_survives_its_file(samples, tmp_path):
    project = read(samples / "crashing.json").replace(start_date=date(2027, 3, 1))
    result = read_result(samples / "crashing-table3.result.json", project)
    overrides = Overrides(limits={"deadline": 9}, ignore_resources=True)
    result = result.replace(project=overrides.apply(project), overrides=overrides, notes=["Why."], ran=["ga"], seed=3)
    result = result.replace(interrupted=True, lower_bound=5, details={"timeframe": {"promise": None}})
    write(result, tmp_path / "result.json")
    assert read_result(tmp_path / "result.json", project) == result
    assert result_json(result)["solutions"][0]["finish_date"] == "2027-03-08"


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ({"format": 2, "status": "feasible"}, "newer"),
        ({"activities": []}, "this is a project"),
        ({"solutions": [{"activities": [{"id": "2", "start": "x", "finish": 1}]}]}, "start must be a number"),
        ({"status": "unknown", "overrides": {"omitted": ["z"]}}, "unknown activity 'z'"),
    ],
)
def test_bad_results_get_their_cause(desk, samples, data, message):
    with pytest.raises(InputError, match=message):
        read_result(desk.save(json.dumps(data), "result.json"), read(samples / "crashing.json"))


def test_a_failed_write_leaves_the_old_file(tmp_path, monkeypatch):
    def disk_full(_):
        raise OSError(28, "No space left on device")

    write_atomically(tmp_path / "plan.json", "old")
    monkeypatch.setattr(os, "fsync", disk_full)
    with pytest.raises(InputError, match="No space left"):
        write_atomically(tmp_path / "plan.json", "new")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("plan.json", "old")]


@pytest.mark.parametrize("kind", [Project, Resource, Window, Activity, Mode, Link, Costs, Limits, OutlineRow])
def test_the_schema_has_the_readers_keys(kind):
    definition = SCHEMA if kind is Project else SCHEMA["$defs"][kind.__name__]
    assert set(definition["properties"]) == set(KEYS[kind])


def test_the_schema_takes_valid_projects_and_no_misspelt_one():
    validator = jsonschema.Draft202012Validator(SCHEMA)
    for project in [*(read(f"example:{name}") for name in example_names()), random_project(1, 8, FEATURES)]:
        validator.validate(project_json(project))
    assert not validator.is_valid({"activities": [{"id": "a", "modes": [{"durration": 1}]}]})
