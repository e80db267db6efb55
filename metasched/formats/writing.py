"""Writes a project or a result in the format that a file's suffix names."""

from pathlib import Path

from metasched.formats.files import FilePath, naming, write_atomically
from metasched.formats.native.layout import json_text
from metasched.formats.native.project_writer import project_json
from metasched.formats.native.result_writer import result_json
from metasched.model.errors import InputError
from metasched.model.project import Project
from metasched.model.result import Result

PROJECT_SUFFIXES = (".json",)
RESULT_SUFFIXES = (".json",)


def write(subject: Project | Result, path: FilePath) -> None:
    """Write a project or a result. The suffix chooses the format, and a warning names whatever that cannot hold."""
    with naming(path):
        if Path(path).suffix.lower() != ".json":
            raise InputError("the suffix must be .json")
        data = project_json(subject) if isinstance(subject, Project) else result_json(subject)
        write_atomically(path, json_text(data))
