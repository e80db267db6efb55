"""Runs the examples of the README and the manual. `docs/contributing.md` gives the rules for writing them."""

import re
import shlex
import shutil
from pathlib import Path
from typing import NamedTuple

import pytest
from hatchling.builders.wheel import WheelBuilder

from tests.support.cli import run

ROOT = Path(__file__).parents[1]
PAGES = ["README.md", *sorted(path.relative_to(ROOT).as_posix() for path in (ROOT / "docs").rglob("*.md"))]
FENCED = re.compile(r"^( *)```(\S*)\n(.*?)^\1```$", re.MULTILINE | re.DOTALL)
NOT_RUN = re.compile(r"<!-- not run: [^\n]+ -->$")
FILE_NAME = re.compile(r"`([\w.-]+\.\w+)`:$")
MOST_NOT_RUN = 10


class Block(NamedTuple):
    place: str
    lead_in: str
    language: str
    text: str


def blocks_of(page):
    text = (ROOT / page).read_text(encoding="utf-8")
    for found in FENCED.finditer(text):
        before = text[: found.start()]
        line = before.count("\n") + 1
        body = re.sub(f"(?m)^{found[1]}", "", found[3])
        yield Block(f"{page}:{line}", before.rstrip().rpartition("\n")[2], found[2], body)


def follow(blocks, monkeypatch):
    """Do what a reader does, in the current folder: save the files, type the commands, and paste the Python."""
    session = {"__name__": "__main__"}
    for block in blocks:
        if NOT_RUN.search(block.lead_in):
            continue
        if block.language == "python":
            exec(compile(block.text, f"<{block.place}>", "exec"), session)
        elif block.language == "sh":
            for line in block.text.replace("\\\n", " ").splitlines():
                type_command(line, block.place, monkeypatch)
        elif named := FILE_NAME.search(block.lead_in):
            Path(named[1]).write_text(block.text, encoding="utf-8")


def type_command(line, place, monkeypatch):
    match shlex.split(line, comments=True):
        case []:
            pass
        case ["metasched", *arguments]:
            outcome, told = run(*arguments), re.search(r"#.*\bexits with (\d+)", line)
            assert outcome.status == (int(told[1]) if told else 0), f"{place}: {line}\n{outcome.out}{outcome.err}"
        case ["pip", "install", "-e", folder] if Path(folder).is_dir():
            # As pip would, but leaving the environment of the tests as it is.
            (wheel,) = WheelBuilder(str(Path(folder).resolve())).build(directory="wheels", versions=["standard"])
            shutil.unpack_archive(wheel, "site", "zip")
            monkeypatch.syspath_prepend(Path("site").resolve())
        case _:
            pytest.fail(f"{place}: cannot run {line!r}; put <!-- not run: WHY --> above its block")


@pytest.mark.parametrize("page", [page for page in PAGES if any(blocks_of(page))])
def test_a_pages_examples_run_in_an_empty_folder(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    follow(blocks_of(page), monkeypatch)


def test_few_examples_escape():
    blocks = [block for page in PAGES for block in blocks_of(page)]
    assert {block.language for block in blocks} <= {"sh", "python", "text", "csv", "json", "toml"}
    assert len([block.place for block in blocks if NOT_RUN.search(block.lead_in)]) <= MOST_NOT_RUN


@pytest.mark.parametrize(
    ("language", "text", "failure"),
    [
        ("sh", "metasched solve missing.json", AssertionError),
        ("sh", "metasched --version  # exits with 1", AssertionError),
        ("sh", "make demo", pytest.fail.Exception),
        ("python", "import metasched\nmetasched.dissolve()", AttributeError),
    ],
)
def test_a_wrong_example_fails(language, text, failure, monkeypatch):
    with pytest.raises(failure):
        follow([Block("page:1", "", language, text)], monkeypatch)
