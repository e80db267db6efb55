import csv
import io
import re
import zipfile

import openpyxl
import pytest

from metasched import read, solve
from metasched.formats.tables import read_sheet, write_table


@pytest.fixture(scope="module")
def rows(samples):
    return list(csv.reader((samples / "house.csv").read_text(encoding="utf-8").splitlines()))


@pytest.fixture(scope="module")
def house(samples):
    return read(samples / "house.json")


def text_of(rows, separator=",", **options):
    text = io.StringIO()
    csv.writer(text, delimiter=separator, **options).writerows(rows)
    return text.getvalue()


def workbook(**sheets):
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(content)
    return content.getvalue()


def changed(rows, change):
    return [[change(cell) if re.fullmatch(r"[\d.]+", cell) else cell for cell in row] for row in rows]


def german(cell):
    return f"{float(cell):,.2f}".translate(str.maketrans(",.", ".,"))


WAYS = {
    "utf-8 with a mark": lambda rows: text_of(rows).encode("utf-8-sig"),
    "utf-16 with tabs": lambda rows: text_of(rows, "\t").encode("utf-16"),
    "windows-1252": lambda rows: text_of(rows).encode("cp1252"),
    "dos": lambda rows: text_of(rows).encode("cp850"),
    "old mac": lambda rows: text_of(rows, lineterminator="\r").encode("mac_roman"),
    "decimal commas": lambda rows: text_of(changed(rows, german), ";"),
    "thousands": lambda rows: text_of(changed(rows, lambda cell: f"{float(cell):,.2f}".removesuffix(".00"))),
    "1.0": lambda rows: text_of(changed(rows, lambda cell: str(float(cell)))),
    "sep=": lambda rows: "sep=|\n" + text_of(rows, "|"),
    "spaces": lambda rows: text_of([[f" {cell}\xa0" for cell in row] for row in rows], quoting=csv.QUOTE_ALL),
    "title and gaps": lambda rows: text_of(
        [["Our house; draft 3"], [], *(each for row in rows for each in (row, [""] * 9))]
    ),
    "indented": lambda rows: text_of([["", *row] for row in rows]),
    "short rows": lambda rows: re.sub(",+\r", "\r", text_of(rows)),
    "workbook": lambda rows: workbook(Cover=[["Our house"]], Plan=[["Draft 3"], [], *changed(rows, float)]),
}


@pytest.mark.parametrize("way", WAYS)
def test_each_way_of_saving_gives_the_same_project(desk, rows, house, way):
    assert desk.read(WAYS[way](rows), "house.csv") == house


@pytest.mark.parametrize("title", ["[Draft]", "<Draft> house", "Plan = draft 3", "2027 03", "{house}"])
def test_a_title_may_look_like_another_format(desk, rows, house, title):
    assert desk.read(f"{title}\n{text_of(rows)}", "house.csv") == house


def test_columns_may_come_in_any_order(desk, rows, house):
    project = desk.read(text_of(row[::-1] for row in rows))
    assert (project.activities, project.links) == (house.activities, house.links)
    assert set(project.resources) == set(house.resources)


@pytest.mark.parametrize("way", ["decimal commas", "workbook"])
def test_the_house_solves_to_35(desk, rows, way):
    assert solve(desk.read(WAYS[way](rows)), algorithm="exact", threads=1).best.makespan == 35


@pytest.mark.parametrize(
    ("name", "page"), [("Wykończenie ścian", "cp1250"), ("Крыша и стены", "cp1251"), ("屋根の工事", "cp932")]
)
def test_other_code_pages_are_recognised_and_named(desk, name, page):
    assert desk.read(f"ID,Name,Duration\n1,{name},3".encode(page)).activities[0].name == name
    assert page in desk.warned


@pytest.mark.parametrize(("other", "cost"), [("2,5", 1.234), ("2.5", 1234), ("1.000,00", 1.234)])
def test_a_doubtful_number_is_settled_by_the_others(desk, other, cost):
    assert desk.read(f"ID;Duration;Cost\n1;1;1,234\n2;1;{other}").activities[0].modes[0].cost == cost


def test_a_doubtful_number_on_its_own_is_named(desk):
    assert "cell C2 (Cost): '1,234' may be 1234 or 1.234" in desk.refusal(
        "ID;Duration;Cost;Pred\n1;1;1,234;\n2;1;;1\n3;1;;1,2"
    )
    assert desk.read('ID,Duration,Cost\n1,1,"1,234"').activities[0].modes[0].cost == 1234
    assert "cell C2: the comma in '1,234'" in desk.warned


def test_a_list_that_became_a_number(desk):
    def plan(count, predecessors):
        return workbook(
            Tasks=[["ID", "Duration", "Predecessors"], *([id, 1] for id in range(1, count)), ["z", 1, predecessors]]
        )

    assert [link.predecessor for link in desk.read(plan(5, 1.2)).links] == ["1", "2"]
    assert [link.predecessor for link in desk.read(plan(300, 1234)).links] == ["1", "234"]
    assert "cell C26 (Predecessors): the list has become the number '1.2', and may mean 1;2 or 1;20" in desk.refusal(
        plan(25, 1.2)
    )


def test_resources_on_a_sheet_of_their_own(desk):
    project = desk.read(
        workbook(Resources=[["Name", "Capacity"], ["Crew", 4]], Tasks=[["ID", "Duration", "crew"], [1, 2, 3]])
    )
    assert (project.resources[0].capacity, project.activities[0].modes[0].demands) == (4, {"Crew": 3})


def test_a_formula_without_its_value_is_not_an_empty_cell(desk):
    message = desk.refusal(workbook(Tasks=[["ID", "Duration", "Cost"], [1, 2, "=B2*100"]]))
    assert "sheet 'Tasks', cell C2: the formula has no saved value" in message


def archive(**parts):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as file:
        for name, part in parts.items():
            file.writestr(name, part)
    return content.getvalue()


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("plan.mpp", b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(99), "choose XML Format"),
        ("plan.xls", b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(99), "choose Excel Workbook"),
        ("plan.ods", archive(**{"content.xml": "<a/>"}), "OpenDocument"),
        ("plan.xlsx", archive(**{"xl/a.xml": '<!DOCTYPE a [<!ENTITY b "c">]><a/>'}), "entities"),
        ("plan.xlsx", workbook(Tasks=[["ID"]])[:900], "damaged or cut short"),
        ("plan.csv", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "neither text nor a workbook"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_other_files_get_a_remedy(desk, name, content, message):
    assert message in desk.refusal(content, name)


def test_a_workbook_that_unpacks_too_large_is_refused(desk, monkeypatch):
    monkeypatch.setattr("metasched.formats.sheets.workbook_reader.LARGEST_FILE", 2**20)
    assert "unpacks to more than the limit" in desk.refusal(archive(**{"xl/a.xml": " " * 2**21}), "plan.xlsx")


@pytest.mark.parametrize("suffix", [".csv", ".tsv", ".xlsx"])
def test_written_text_stays_text(tmp_path, suffix):
    texts = ["=1+1", "+1", "-x", "@SUM(A1)", "'=1", "#N/A", 'a "b", c;\nd']
    write_table(path := tmp_path / f"table{suffix}", [["Name", "Cost"], *([text, -1.5] for text in texts)])
    assert read_sheet(path).rows[1:] == [[text, "-1.5"] for text in texts]
    if suffix == ".xlsx":
        assert {cell.data_type for cell in openpyxl.load_workbook(path).active["A"]} == {"s"}
    else:
        assert not re.search(r'(?m)^"?[=+@-]', path.read_text(encoding="utf-8"))
