import re
from dataclasses import replace

import pytest
from rich.cells import cell_len

import metasched
from tests.ranking.paper import paper_project
from tests.support.browser import chromium, opened
from tests.support.cli import run

HOSTILE = "<img src=x onerror=alert(1)></script>[red]設計"


def saved(project, folder):
    metasched.write(project, folder / "project.json")
    return folder / "project.json"


def test_the_terminal_shows_plans_side_by_side_and_the_papers_matrix(tmp_path):
    out = run("rank", saved(paper_project(), tmp_path), "--top", 3, "--threads", 1).out
    assert re.search(r"Rank +1 +2 +3\n", out)
    assert re.search(r"Structure score +1\.4 +1\.2 +0\.8\n", out)
    assert re.search(r"C -> E +o +\+ +o\n", out)
    for row in ("A + X + - .", "B . X . - .", "C . . + . o", "D . . . o .", "E . . . . X"):
        assert row in out


@pytest.mark.parametrize("command", [("rank", "--top", 12), ("approaches",)])
def test_a_large_project_with_long_names_fits_80_columns(command, tmp_path):
    project = metasched.generate(activities=50, modes=1, resources=0, flexibility=0.5, unplanned=0.1)
    project = project.replace(activities=[replace(each, name=HOSTILE + each.id) for each in project.activities])
    outcome = run(*command, saved(project, tmp_path), "--threads", 1)
    assert outcome.status == 0
    assert "<img src" in outcome.out
    assert max(map(cell_len, outcome.out.splitlines())) <= 80


@pytest.mark.parametrize("command", ["rank", "approaches"])
def test_without_a_plan_the_views_say_why(command, tmp_path):
    page = tmp_path / "page.html"
    outcome = run(command, saved(paper_project(), tmp_path), "--deadline", 0, "--schedules", 50, "--report", page)
    assert outcome.status == 1
    assert "the deadline of 0 " in outcome.out
    assert "the deadline of 0 " in page.read_text(encoding="utf-8")


def test_the_pages_show_the_chosen_plan(tmp_path):
    project = paper_project()
    path = saved(project.replace(activities=[replace(each, name=HOSTILE) for each in project.activities]), tmp_path)
    for command in ("rank", "approaches"):
        assert run(command, path, "--threads", 1, "--report", tmp_path / f"{command}.html").status == 0
    with chromium() as browser:
        with opened(browser, tmp_path / "rank.html") as page:
            assert HOSTILE in page.locator(".plans").inner_text()
            assert page.locator(".matrix .cell.dropped").count() == 2
            page.get_by_role("button", name="Rank 2", exact=True).click()
            assert page.locator(".matrix .cell.dropped").count() == 1
        with opened(browser, tmp_path / "approaches.html") as page:
            for name, ids in (("Traditional", "ABCD"), ("Hybrid", "ABCE")):
                page.get_by_role("button", name=name).click()
                assert {bar.get_attribute("data-id") for bar in page.locator(".bar:visible").all()} == set(ids)
