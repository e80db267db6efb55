"""`metasched.convert`."""

from metasched.formats import read, write
from metasched.formats.files import FilePath
from metasched.model.project import Project


def convert(source: Project | FilePath, destination: FilePath, *, matrix: bool = False) -> Project:
    """Write a project in the format that the destination's suffix names, and return it.

    With `matrix`, a table is a project domain matrix. A warning names whatever the format cannot hold.
    """
    project = source if isinstance(source, Project) else read(source)
    write(project, destination, matrix=matrix)
    return project
