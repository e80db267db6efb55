import pytest

from metasched import Limits, Link, Mode, Resource

HEADER = '"","a_1","a_2","a_3","t_1","t_2","c_1","c_2","r_1.1","r_2.1","r_1.2","r_2.2"\n'
ROWS = ["1,0.7,1,4,6,9,5,3,2,0,1", "0,0.8,0,2,0,7,0,1,0,4,0", "0,0,1,5,3,2,8,0,2,2,0"]
NAMED = HEADER + "".join(f"{name},{row}\n" for name, row in zip("ABC", ROWS))
BARE = "\n".join(ROWS) + "\n"


def test_demands_are_grouped_by_resource_and_padding_is_dropped(desk):
    project = desk.read(NAMED + "\nCR,4,5\nCt,12\nCc,-1")
    assert project.activity("A").modes == (Mode(4, {"R1": 3}, 9), Mode(6, {"R1": 2, "R2": 1}, 5))
    assert (project.activity("B").modes, project.activity("B").score) == ((Mode(2, {"R1": 1, "R2": 4}, 7),), 0.8)
    assert project.links == (Link("A", "B", score=0.7), Link("A", "C"))
    assert (project.resources, project.limits) == ((Resource("R1", 4), Resource("R2", 5)), Limits(deadline=12))


@pytest.mark.parametrize(
    "text",
    [
        NAMED.removeprefix('"",'),
        "Our project\n\n" + NAMED.replace(",", ";").replace("0.7", "0,7").replace("0.8", "0,8"),
        NAMED.replace(",0", ",").replace(",.", ",0."),
        NAMED + "Total,1,1.5,2,11,9,18,13,4,4,6,1",
        "w,2\n" + "".join(f"{name},{row}\n" for name, row in zip("ABC", ROWS)),
    ],
    ids=["as R writes it", "title and decimal commas", "empty cells", "totals", "no header"],
)
def test_other_layouts_give_the_same(desk, text):
    assert desk.read(text) == desk.read(NAMED)
    assert "not limited: R1, R2" in desk.warned


def test_a_bare_matrix_needs_its_shape(desk):
    assert "in several ways" in desk.refusal(BARE)
    assert [len(activity.modes) for activity in desk.read(BARE + "CR,4,5").activities] == [2, 1, 2]


def test_a_task_with_0_on_the_diagonal_is_absent(desk):
    project = desk.read(NAMED.replace("0.8", "0"))
    assert ([activity.id for activity in project.activities], project.links) == (["A", "C"], (Link("A", "C"),))
    assert "left out: B" in desk.warned


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (NAMED.replace("0.7", "7"), "cell C2: the logic domain holds scores from 0 to 1"),
        (NAMED.replace(",9,", ",x,"), "cell G2: 'x' is not a number"),
        (NAMED.rpartition("C,")[0], "a row or a column is missing"),
        (NAMED + "CR,4", "CR needs 2 values"),
    ],
)
def test_bad_matrices_get_their_cause(desk, text, message):
    assert message in desk.refusal(text)
