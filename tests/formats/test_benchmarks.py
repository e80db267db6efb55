import subprocess
import sys

import pytest

from metasched import Link, Mode, Resource, read

NAMES = ("tiny.mm", "tiny.rcp", "tiny.prb", "tiny.sch")
RESAVED = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-be"),
    "windows": lambda text: text.replace("\n", "\r\n") + "\x1a",
    "old mac": lambda text: text.replace("\n", "\r"),
    "empty lines and spaces": lambda text: "\n" + text.replace("\n", " \t\n\n  "),
    "title": lambda text: "Instance 7 of my set\n" + text,
    "1.0": lambda text: text.replace(" 2 ", " 2.0 "),
}


def test_psplib(samples):
    project = read(samples / "tiny.mm")
    assert project.resources == (Resource("R1", 3), Resource("N1", 5, renewable=False))
    assert project.activity("2").modes == (Mode(3, {"R1": 2, "N1": 5}), Mode(6, {"R1": 1}))
    assert [link.pair for link in project.links] == [("1", "2"), ("1", "3"), ("2", "4"), ("3", "4")]
    assert [activity.dummy for activity in project.activities] == [True, False, False, True]


def test_patterson_lists_successors_and_boctor_predecessors(samples):
    patterson, boctor = read(samples / "tiny.rcp"), read(samples / "tiny.prb")
    assert [link.pair for link in patterson.links] == [("1", "2"), ("1", "3"), ("2", "4"), ("3", "4")]
    assert [link.pair for link in boctor.links] == [("1", "2"), ("1", "3"), ("2", "3")]
    assert boctor.activity("1").modes == (Mode(3, {"R1": 2}), Mode(6, {"R1": 1}))
    assert not any(activity.dummy for activity in boctor.activities)


def test_progen_lags_go_by_mode(samples):
    project = read(samples / "tiny.sch")
    assert Link("1", "2", "SS", ((1,), (2,))) in project.links
    assert Link("2", "1", "SS", -4) in project.links
    assert project.activity("0").dummy


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("way", RESAVED)
def test_a_resaved_file_under_any_name_is_the_same(desk, samples, name, way):
    assert desk.read(RESAVED[way]((samples / name).read_text(encoding="utf-8")), "tiny.txt") == read(samples / name)


@pytest.mark.parametrize("name", NAMES)
def test_a_file_cut_at_any_line_is_refused(desk, samples, name):
    lines = (samples / name).read_text(encoding="utf-8").strip("*\n").splitlines()
    for kept in range(2, len(lines)):
        assert "cut short" in desk.refusal("\n".join(lines[:kept]), name) or kept < 5


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("2      1     3 ", "2      1     x ", "line 20: the duration of job 2 must be a whole number, not 'x'"),
        ("2      1     3 ", "2      1     -3 ", "line 20, activity '2', mode 1: duration cannot be negative"),
        ("2   3\n", "2   9\n", "line 11: a successor of job 1 must be from 1 to 4, not 9"),
        ("   4        1          0", "   4 1 1 2", "cycle"),
        ("):  4", "):  400000000", "from 0 to 100,000"),
        (":  0   D", ":  1   D", "doubly constrained"),
    ],
)
def test_faults_name_their_line(desk, samples, old, new, message):
    assert message in desk.refusal((samples / "tiny.mm").read_text(encoding="utf-8").replace(old, new), "tiny.mm")


def test_reading_loads_nothing_heavy(samples):
    script = (
        "import sys, metasched\n"
        f"metasched.read({str(samples / 'tiny.mm')!r}), metasched.read('example:house')\n"
        "print([name for name in ('numpy', 'openpyxl', 'defusedxml', 'charset_normalizer') if name in sys.modules])"
    )
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout == "[]\n"


def test_the_first_file_of_each_public_set_reads(shared):
    folders = [folder for folder in (shared / "data").iterdir() if folder.is_dir()]
    assert folders
    for folder in folders:
        project = read(min(path for path in folder.iterdir() if path.suffix != ".csv"))
        assert sum(activity.dummy for activity in project.activities) == (0 if "boctor" in folder.name else 2)
