import json

import pytest

import metasched
from metasched.formats import result_json
from tests.report.plans import shed
from tests.support.cli import run


@pytest.fixture
def check(tmp_path):
    """Runs `check` on the shed's result, with some of its keys replaced."""

    def check(*options, **changes):
        metasched.write(shed().project, tmp_path / "project.json")
        (tmp_path / "result.json").write_text(json.dumps(result_json(shed()) | changes))
        return run("check", tmp_path / "project.json", tmp_path / "result.json", *options)

    return check


def test_the_crashing_paper_has_its_costs(shared):
    files = shared / "cases" / "crashing.json", shared / "cases" / "crashing-table3.result.json"
    outcome = run("check", *files)
    assert outcome.status == 0
    lines = {" ".join(line.split()) for line in outcome.out.splitlines()}
    assert {"Crashing 3,900", "Delay savings -1,767.5", "Direct and indirect cost 11,400", "Total 13,532.5"} <= lines
    assert run("check", *files, "--json").json["costs"][0]["delay_savings"] == -1767.5


def test_overrides_are_applied_and_each_broken_rule_is_named(check, tmp_path):
    overrides = {"limits": {"deadline": 10}, "capacities": {"crew": 2}}
    outcome = check("-o", tmp_path / "chart.svg", "--report", tmp_path / "page.html", overrides=overrides)
    assert outcome.status == 1
    for text in (outcome.out, (tmp_path / "page.html").read_text(encoding="utf-8")):
        assert "2 rules are broken" in text
        assert "has a load of 3 at time 9, over its 2" in text
        assert "makespan 11 is over the deadline of 10" in text
        assert "Overrides applied: deadline 10; capacity of crew 2" in text
    assert not (tmp_path / "chart.svg").exists()
    verdict = check("--json", overrides=overrides).json
    assert (verdict["valid"], len(verdict["faults"]), verdict["overrides"]) == (False, 2, overrides)


def test_a_valid_result_becomes_a_chart_and_a_page(check, tmp_path):
    assert check("-o", tmp_path / "chart.svg", "--report", tmp_path / "page.html").status == 0
    assert "Walls" in (tmp_path / "chart.svg").read_text(encoding="utf-8")
    assert 'data-chart="gantt"' in (tmp_path / "page.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("claim", [{"status": "optimal"}, {"status": "infeasible", "solutions": []}])
def test_a_claim_of_proof_is_not_vouched_for(check, claim):
    outcome = check(**claim)
    assert outcome.status == 0
    assert f"claims the status {claim['status']}, which a check cannot confirm" in outcome.out


def test_the_function_takes_a_result_or_a_schedule():
    result = shed()
    tighter = result.project.replace(limits=metasched.Limits(budget=200))
    assert metasched.check(result.project, result)
    for given in (result, result.best):
        verdict = metasched.check(tighter, given)
        assert not verdict
        assert verdict.faults == ("cost 240 is over the budget of 200",)


def flexible_project():
    builder = metasched.Builder()
    builder.add_activity("core", 2)
    builder.add_mode("core", 1, cost=5)
    builder.add_activity("extra", 1, score=0.4)
    builder.add_activity("late", 1, score=0.6, planned=False)
    builder.add_link("core", "extra", score=0.5)
    return builder.build()


@pytest.mark.parametrize(
    ("approach", "done", "more", "fault"),
    [
        ("traditional", {"core": 1, "extra": 1}, {}, None),
        ("traditional", {"core": 1}, {}, "'extra' is left out"),
        ("traditional", {"core": 1, "extra": 1}, {"dropped_links": [["core", "extra"]]}, "'extra' is dropped"),
        ("traditional", {"core": 1}, {"omitted": ["extra"]}, "'extra' is omitted"),
        ("agile", {"core": 2}, {}, None),
        ("agile", {"core": 1}, {}, "'core' is in mode 1, not in its shortest"),
        ("agile", {"core": 2, "late": 1}, {}, "unplanned activity 'late' is done"),
        ("application", {"core": 2, "late": 1}, {}, None),
        ("hybrid", {"core": 1, "late": 1}, {}, None),
    ],
)
def test_a_plan_must_keep_to_its_approach(tmp_path, approach, done, more, fault):
    spans = {"core": (0, 3 - done["core"]), "extra": (2, 3), "late": (0, 1)}
    entries = [{"id": id, "mode": mode, "start": spans[id][0], "finish": spans[id][1]} for id, mode in done.items()]
    plan = {"activities": entries, "dropped_links": more.get("dropped_links", [])}
    saved = {"approach": approach, "overrides": {"omitted": more.get("omitted", [])}, "solutions": [plan]}
    (tmp_path / "result.json").write_text(json.dumps(saved), encoding="utf-8")
    faults = metasched.check(flexible_project(), tmp_path / "result.json").faults
    assert [fault in each and approach in each for each in faults] == [True] * bool(fault)


def test_the_plans_that_the_approaches_find_pass():
    for result in metasched.approaches(flexible_project(), schedules=500, threads=1).results.values():
        assert result.solutions
        assert metasched.check(flexible_project(), result)
