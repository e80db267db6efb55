import openpyxl
import pytest

import metasched
from metasched.formats import example_names
from metasched.formats.tables import read_sheet
from tests.support.cli import run


@pytest.mark.parametrize("name", example_names())
def test_an_example_becomes_a_template_that_reads_back(tmp_path, name):
    outcome = run("convert", f"example:{name}", tmp_path / "plan.xlsx")
    assert (outcome.status, "warning" in outcome.err) == (0, False)
    assert metasched.read(tmp_path / "plan.xlsx").activities == metasched.read(f"example:{name}").activities
    assert {"Tasks", "Settings", "Help"} <= set(openpyxl.load_workbook(tmp_path / "plan.xlsx").sheetnames)


def test_a_loss_is_a_warning(tmp_path):
    outcome = run("convert", "example:house", tmp_path / "plan.csv", "--matrix")
    assert (outcome.status, "cannot hold" in outcome.err) == (0, True)
    assert "t_1" in read_sheet(tmp_path / "plan.csv").rows[0]


@pytest.mark.parametrize(
    ("name", "message"), [("out.doc", "suffix"), ("plan.csv", "overwrite"), ("out.sm", "whole numbers")]
)
def test_what_cannot_be_written_is_bad_input(desk, name, message):
    outcome = run("convert", desk.save("ID,Duration\n1,4h"), desk.folder / name)
    assert (outcome.status, message in outcome.err) == (2, True)
    assert [path.name for path in desk.folder.iterdir()] == ["plan.csv"]


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_a_schedule_is_a_table_with_dates(desk, suffix):
    plan = desk.save(
        "Start date,2027-03-01\nID,Name,Duration,Predecessors,Crew\n1,=1+1,5,,2\n2,[bold],2,1,\nCapacity,,,,3"
    )
    assert run("solve", plan, "-a", "exact", "--threads", 1, "-o", desk.folder / f"out.{suffix}").status == 0
    assert [[*row, ""][:11] for row in read_sheet(desk.folder / f"out.{suffix}").rows] == [
        ["ID", "Name", "Mode", "Start", "Finish", "Duration", "Start date", "Finish date", "Cost", "Quality", "Crew"],
        ["1", "=1+1", "1", "0", "5", "5", "2027-03-01", "2027-03-05", "0", "1", "2"],
        ["2", "[bold]", "1", "5", "7", "2", "2027-03-08", "2027-03-09", "0", "1", ""],
    ]


def test_a_task_that_waits_for_a_resource_is_held_there_in_project_xml(desk):
    project = desk.read("Start date,2027-03-01\nID,Duration,Crew,Deadline\n1,5,1,5\n2,2,1,\nCapacity,,1")
    metasched.write(metasched.solve(project, algorithm="exact", threads=1), desk.folder / "out.xml")
    assert [activity.release for activity in desk.read(desk.folder / "out.xml").activities] == [0, 5]
    assert not desk.warned
