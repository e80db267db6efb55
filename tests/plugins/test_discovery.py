import entrypoints
import pytest

import metasched
from metasched.search.discovery import GROUP, entry_points
from tests.support.cli import run
from tests.support.plugins import install

IDLE = '''
    from dataclasses import dataclass
    from typing import Literal
    from metasched.plugin import Feature, parameter

    @dataclass
    class Idle:
        """Does [bold]nothing[/bold]."""

        size: int = parameter(3, "how much of it", least=1, most=9)
        way: Literal["this", "that"] = parameter("this", "which way")
        supports = {Feature.MODES}

        def optimise(self, run):
            pass
'''


@pytest.fixture
def site(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(tmp_path)
    return tmp_path


def listed():
    outcome = run("plugins", "list", "--json")
    assert outcome.status == 0
    return outcome.json["plugins"]


def test_the_list_shows_origin_features_and_parameters(site):
    install(site, "outsider", {"idle": "idle_listed:Idle"}, {"idle_listed": IDLE})
    idle = next(each for each in listed() if each["name"] == "idle")
    assert (idle["distribution"], idle["version"], idle["features"]) == ("outsider", "1.0", ["several modes"])
    assert [(each["name"], each["default"]) for each in idle["parameters"]] == [("size", 3), ("way", "this")]
    shown = run("plugins", "list").out
    for expected in ("outsider 1.0", "Does [bold]nothing[/bold].", "how much of it  [1 to 9]", "[this, that]"):
        assert expected in shown
    assert max(map(len, shown.splitlines())) <= 80


@pytest.mark.parametrize(
    ("source", "problem"),
    [
        ("import a_library_that_is_missing", "No module named 'a_library_that_is_missing'"),
        ("def (", "SyntaxError"),
        ("raise SystemExit(3)", "SystemExit"),
        ("Other = 1", "AttributeError"),
        ("Idle = 1", "is not a class with"),
        (IDLE.replace("{Feature.MODES}", "{'flying'}"), "'flying' is not a valid Feature"),
        (IDLE.replace("size: int", "size: 'Nowhere'"), "NameError"),
    ],
    ids=["import", "syntax", "exit", "attribute", "kind", "feature", "annotation"],
)
def test_a_broken_plugin_says_why_and_hides_no_other(site, request, source, problem):
    module = f"broken_{request.node.callspec.id}"
    install(site, "outsider", {"broken": f"{module}:Idle"}, {module: source})
    problems = {each["name"]: each["problem"] for each in listed()}
    assert problem in problems["broken"]
    assert problems["memetic"] is None
    refused = run("solve", "example:house", "-a", "broken")
    assert refused.status == 2
    assert problem in refused.err


def test_a_missing_heavy_import_is_one_message(site):
    source = IDLE.replace("supports = {Feature.MODES}", "supports = set(Feature); imports = ['a_missing_solver']")
    install(site, "outsider", {"idle": "idle_importing:Idle"}, {"idle_importing": source})
    with pytest.raises(metasched.InputError, match="'idle' cannot be loaded: No module named 'a_missing_solver'"):
        metasched.solve("example:house", algorithm="idle")


def test_an_optimiser_may_refuse_its_parameters(site):
    refusal = "def __post_init__(self): raise ValueError('size and way clash')\n        def optimise"
    install(site, "outsider", {"idle": "idle_fussy:Idle"}, {"idle_fussy": IDLE.replace("def optimise", refusal)})
    refused = run("solve", "example:house", "-a", "idle", "--set", "size=2")
    assert (refused.status, refused.err) == (2, "error: idle: size and way clash\n")


def test_a_repeated_key_in_another_package_hides_nothing(site):
    before = {point.name for point in entry_points()}
    install(site, "careless", {}, more="[console_scripts]\ntool = a:b\ntool = a:c")
    install(site, "outsider", {"idle": "idle_found:Idle"})
    with pytest.raises(Exception, match="already exists"):
        entrypoints.get_group_all(GROUP)
    assert sorted(point.name for point in entry_points()) == sorted({*before, "idle"})


@pytest.mark.parametrize("more", ["", "[scripts]\ntool = a:b\ntool = a:c"], ids=["entrypoints", "importlib"])
def test_a_package_that_is_found_twice_is_listed_once(tmp_path, monkeypatch, more):
    for folder, spelling in (("first", "out_sider"), ("second", "Out.Sider")):
        monkeypatch.syspath_prepend(install(tmp_path / folder, spelling, {"idle": "idle_twice:Idle"}, more=more))
    assert [point.name for point in entry_points()].count("idle") == 1


def test_two_plugins_with_one_name_are_an_error_that_names_both(site):
    install(site, "north", {"twin": "idle_north:Idle"}, {"idle_north": IDLE})
    install(site, "south", {"Twin": "idle_south:Idle"}, {"idle_south": IDLE})
    refused = run("solve", "example:house", "-a", "twin")
    assert refused.status == 2
    for message in (refused.err, *(each["problem"] for each in listed() if each["name"].lower() == "twin")):
        assert "north (idle_north:Idle)" in message
        assert "south (idle_south:Idle)" in message
