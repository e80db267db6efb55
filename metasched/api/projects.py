"""A project, however a function is given it."""

import os

from metasched.formats import read
from metasched.model.project import Project

ProjectLike = Project | str | os.PathLike[str]
"""A project, its file, or `example:NAME`."""


def as_project(given: ProjectLike) -> Project:
    """The project itself, or the one that is read from a path."""
    return given if isinstance(given, Project) else read(given)
