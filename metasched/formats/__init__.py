"""Reads and writes projects and results. A file is recognised by its content, and written by its suffix.

`reading` and `writing` choose among the formats, each a package: `native`, `task_table`, `project_xml`, `matrix` and
`benchmarks`. Every reader makes a draft in the native layout, which `native` validates. They build on `files` (the
disk), `content` (bytes as text), `sheets` (grids of cells) and `shared`. `tables` is for tables that are no project.
"""

from metasched.formats.native.project_writer import project_json
from metasched.formats.native.result_writer import result_json
from metasched.formats.reading import example_names, read, read_result
from metasched.formats.writing import PROJECT_SUFFIXES, RESULT_SUFFIXES, write

__all__ = [
    "PROJECT_SUFFIXES",
    "RESULT_SUFFIXES",
    "example_names",
    "project_json",
    "read",
    "read_result",
    "result_json",
    "write",
]
