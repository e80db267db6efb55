"""Works a fact about an immutable project out once."""

from collections.abc import Callable
from functools import wraps
from typing import TYPE_CHECKING, TypeVar, cast

if TYPE_CHECKING:
    from metasched.model.project import Project

Fact = TypeVar("Fact")


def once_per_project(work_out: Callable[["Project"], Fact]) -> Callable[["Project"], Fact]:
    """Keep the answer in the project, as `cached_property` does, so that both go together. It must not be changed."""
    key = f"_{work_out.__name__}"

    @wraps(work_out)
    def recall(project: "Project") -> Fact:
        if key not in vars(project):
            vars(project)[key] = work_out(project)
        return cast(Fact, vars(project)[key])

    return recall
