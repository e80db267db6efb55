"""Recognises a file by its content, and hands it to its reader."""

import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from metasched.compiled.garbage import without_collecting
from metasched.formats.benchmarks import read_benchmark
from metasched.formats.benchmarks.imopse import looks_like_imopse
from metasched.formats.benchmarks.mspsp import looks_like_mspsp
from metasched.formats.content.decoding import decode
from metasched.formats.content.foreign import ZIP_SIGNATURE, refuse_foreign, remedy_for_suffix
from metasched.formats.files import FilePath, naming, read_bytes
from metasched.formats.native.project_reader import build_project
from metasched.formats.native.result_reader import build_result
from metasched.formats.native.syntax import looks_like_json, looks_like_toml, parse_json, parse_toml
from metasched.formats.project_xml.mpp import is_mpp, xml_of_mpp
from metasched.formats.shared.draft import Draft
from metasched.model.errors import InputError, suggestion
from metasched.model.project import Project
from metasched.results.result import Result

if TYPE_CHECKING:
    from metasched.formats.sheets.sheet import Sheet

_EXAMPLES = Path(__file__).parent.parent / "examples"
_EXAMPLE_PREFIX = "example:"
_LONGEST_TITLE = 2000


def example_names() -> list[str]:
    """The projects that `example:NAME` can name."""
    return sorted(path.stem for path in _EXAMPLES.glob("*.json"))


def read(path: FilePath, *, columns: Mapping[str, str] | None = None) -> Project:
    """The project in a file of any known format. Raises `InputError` with all of its faults.

    Parameters
    ----------
    path
        A file, or `example:NAME`.
    columns
        For a task table, what some columns mean, by their headers: `{"deps": "predecessors", "Score": "note"}`.
        Other formats do not need it. `Project.reading` says how a table was read.
    """
    with naming(path), without_collecting():
        file = _path_of(os.fspath(path))
        draft = _draft(read_bytes(file), file.suffix.lower(), file.parent, columns)
        draft.data.setdefault("name", re.sub("[\ud800-\udfff]", "?", file.stem))
        return build_project(draft)


def read_result(path: FilePath, project: Project) -> Result:
    """The result in a JSON file, for the project that was solved. It is not verified; see `Result.faults`."""
    with naming(path):
        text = decode(read_bytes(path))
        if not (looks_like_json(text) or (text.strip() and Path(path).suffix.lower() == ".json")):
            raise InputError("this is not a result file; those are JSON, as `solve -o result.json` writes them")
        return build_result(parse_json(text), project)


def _path_of(source: str) -> Path:
    if source.startswith("data:"):
        from metasched.formats.datasets.folder import set_file

        return set_file(source) or Path(source)
    if not source.startswith(_EXAMPLE_PREFIX):
        return Path(source)
    name = source.removeprefix(_EXAMPLE_PREFIX).strip().lower()
    if name not in example_names():
        raise InputError(f"there is no such example; {suggestion(name, example_names())}")
    return _EXAMPLES / f"{name}.json"


def _draft(content: bytes, suffix: str, folder: Path, columns: Mapping[str, str] | None) -> Draft:
    """The readers of workbooks, XML and tables are imported late, so that a benchmark is read without them."""
    if re.match(rb"\W{0,9}ERMHDR", content[:40].replace(b"\0", b"")):
        from metasched.formats.plan_files import read_xer

        return read_xer(content)
    if is_mpp(content, suffix):
        content, suffix = xml_of_mpp(content), ".xml"
    refuse_foreign(content, suffix)
    if content.startswith(ZIP_SIGNATURE):
        from metasched.formats.sheets.workbook_reader import read_workbook

        return _from_sheets(read_workbook(content), columns)
    try:
        draft = _from_text(decode(content), suffix, folder, columns)
    except InputError:
        if remedy := remedy_for_suffix(suffix):
            raise InputError(remedy) from None
        raise
    draft.source = draft.source and draft.source._replace(content=content)
    return draft


def _from_text(text: str, suffix: str, folder: Path, columns: Mapping[str, str] | None) -> Draft:
    if not text.strip():
        raise InputError("the file is empty")
    try:
        if draft := _from_syntax(text, suffix, folder):
            return draft
    except InputError:
        # A table's title may look like the beginning of anything.
        if looks_like_imopse(text) or not re.search(
            r"(?im)^[^<{=\[\n]*[,;\t][ \"]*duration[^<{=\n]*$", text[:_LONGEST_TITLE]
        ):
            raise
    from metasched.formats.sheets.delimited import read_delimited

    try:
        return _from_sheets([read_delimited(text)], columns)
    except InputError:
        # Where the content is at fault from its first line on, the suffix tells which parser can say why.
        if suffix in (".json", ".toml"):
            return parse_json(text) if suffix == ".json" else parse_toml(text)
        raise


def _from_syntax(text: str, suffix: str, folder: Path) -> Draft | None:
    """The project in a text that begins like XML, JSON, TOML or a benchmark."""
    if re.match(r"\s*<[?!\w]", text):
        from metasched.formats.plan_files import read_xml_plan

        return read_xml_plan(text)
    if looks_like_json(text):
        return parse_json(text)
    if looks_like_toml(text) and not looks_like_mspsp(text):
        return parse_toml(text)
    return read_benchmark(text, suffix, folder)


def _from_sheets(sheets: "list[Sheet]", columns: Mapping[str, str] | None) -> Draft:
    from metasched.formats.matrix.reader import read_matrix
    from metasched.formats.task_table.reader import read_task_table

    return read_matrix(sheets) or read_task_table(sheets, columns)
