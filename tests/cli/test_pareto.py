import csv
import json

import pytest

import metasched
from tests.support.cli import run
from tests.support.fronts import WAYS, one_job

QUICK = ("--schedules", 400, "--threads", 1)


@pytest.fixture
def job(tmp_path):
    metasched.write(one_job(), tmp_path / "job.json")
    return tmp_path / "job.json"


@pytest.fixture
def saved(job):
    assert run("pareto", job, *QUICK, "-o", job.with_name("front.json")).status == 0
    return job.with_name("front.json")


def test_the_front_is_a_result_that_checks(job, saved):
    front = json.loads(saved.read_text(encoding="utf-8"))
    assert [(each["makespan"], each["cost"], each["quality"]) for each in front["solutions"]] == list(WAYS)
    assert (front["algorithm"], front["status"], front["pareto"]["knee"]) == ("nsga2", "feasible", 4)
    assert run("check", job, saved).status == 0


def test_the_terminal_marks_the_knee_and_the_ends(job):
    lines = run("pareto", job, *QUICK).out.splitlines()
    assert max(map(len, lines)) <= 80
    assert ["4", "8", "20", "1", "knee", "(K),", "best", "quality"] in [line.split() for line in lines]


@pytest.mark.parametrize(
    ("rule", "makespan"),
    [
        ("Knee", 8),
        ("2", 3),
        ("makespan=1", 2),
        ("makespan=1, cost=1", 4),
        ("Quality=5,makespan=2", 3),
        ("cost<=30,quality>=80%", 4),
        ("makespan<=8,cost=1", 8),
    ],
)
def test_a_pick_is_saved_as_an_ordinary_result(job, saved, rule, makespan):
    plan = job.with_name("plan.json")
    outcome = run("pareto", job, "--from", saved, "--pick", rule, "--save-pick", plan, "--json")
    assert outcome.json["solutions"][outcome.json["pareto"]["picked"] - 1]["makespan"] == makespan
    assert [each["makespan"] for each in json.loads(plan.read_text(encoding="utf-8"))["solutions"]] == [makespan]
    assert run("check", job, plan).status == 0


@pytest.mark.parametrize(
    ("rule", "message"),
    [
        ("cost<=5,makespan<=9", "meets cost <= 5 (the nearest is 10)"),
        ("cost<=25,makespan<=4", "relax cost <= 25 (the nearest is 30), or makespan <= 4 (the nearest is 8)"),
        ("6", "numbered 1 to 5"),
    ],
)
def test_a_pick_that_fails_says_why_and_keeps_the_front(job, rule, message):
    outcome = run("pareto", job, *QUICK, "--pick", rule, "--json")
    assert (outcome.status, len(outcome.json["solutions"])) == (1, 5)
    assert message in outcome.err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("--objectives", "cost"), "for one, use solve"),
        (("--objectives", "cost,COST"), "list each once"),
        (("--objectives", "cost,qualty"), "did you mean 'quality'"),
        (("--objectives", "cost,peak:van"), "'van' is no renewable resource"),
        (("--pick", "cost<3"), "cannot read 'cost<3'"),
        (("--pick", "cots=1"), "did you mean 'cost'"),
        (("--pick", "cost=-1"), "must not be negative"),
        (("--from", "front.json", "--seed", 1), "takes no search options"),
        (("--save-pick", "plan.txt"), "the suffix chooses the format"),
    ],
)
def test_bad_input_is_named(job, arguments, message):
    outcome = run("pareto", job, *arguments)
    assert (outcome.status, outcome.out) == (2, "")
    assert message in outcome.err


def test_a_front_of_another_project_is_refused(saved):
    outcome = run("pareto", "example:house", "--from", saved)
    assert outcome.status == 2
    assert "does not fit the project" in outcome.err


def test_the_front_as_a_table_and_a_plot(job, saved):
    table, plot = job.with_name("front.csv"), job.with_name("front.svg")
    assert run("pareto", job, "--from", saved, "-o", table, "-o", plot).status == 0
    rows = list(csv.reader(table.read_text(encoding="utf-8-sig").splitlines()))
    assert rows[0] == ["plan", "makespan", "cost", "quality", "knee", "mode of job"]
    assert (len(rows), rows[4]) == (6, ["4", "8", "20", "1", "yes", "4"])
    assert "Knee" in plot.read_text(encoding="utf-8")


def test_fronts_are_compared(job, saved):
    about = run("pareto", job, *QUICK, "--deadline", 4, "--compare", saved, "--json").json["pareto"]
    assert about["compared"] == {"hypervolume": 1, "igd_plus": 0, "coverage": 1}
    assert about["measures"]["coverage"] == 3 / 5


def test_objectives_that_cannot_vary_point_to_generate(tmp_path):
    metasched.write(metasched.generate(activities=5, costs=False, qualities=False), tmp_path / "bare.json")
    outcome = run("pareto", tmp_path / "bare.json", *QUICK, "--json")
    assert len(outcome.json["solutions"]) == 1
    for words in ("cost cannot vary", "quality cannot vary", "metasched generate"):
        assert words in outcome.err


def test_a_limit_that_cannot_be_met_is_named(job):
    outcome = run("pareto", job, *QUICK, "--budget", 5, "--report", job.with_name("front.html"))
    assert outcome.status == 1
    assert "the budget of 5 binds" in outcome.out
    assert "the budget of 5 binds" in job.with_name("front.html").read_text(encoding="utf-8")


def test_the_limits_that_bind_together_are_named(job):
    outcome = run("pareto", job, "--schedules", 4000, "--threads", 1, "--budget", 25, "--deadline", 4)
    assert outcome.status == 1
    assert "the deadline of 4 binds: the nearest that can be met is 8" in outcome.out
    assert "the budget of 25 binds: the nearest that can be met is 30" in outcome.out


def test_the_exact_front_is_proved(job):
    front = run("pareto", job, "-a", "exact", "--threads", 1, "--json").json
    assert (front["status"], [each["makespan"] for each in front["solutions"]]) == ("optimal", [2, 3, 4, 8, 12])
