"""The best schedule of a project."""

from typing import Unpack

from metasched.api.limits import resolve_overrides
from metasched.api.options import ProjectLike, SearchOptions, as_project, make_request
from metasched.model.result import Result
from metasched.search.objectives import ObjectiveLike
from metasched.search.searching import search


def solve(project: ProjectLike, objective: ObjectiveLike = "makespan", **options: Unpack[SearchOptions]) -> Result:
    """Find the best schedule within the limits: by score, then structure score, then `objective`."""
    project = as_project(project)
    request = make_request(project, options, "auto", [objective])
    overrides = resolve_overrides(project, options)
    return search(overrides.apply(project), request).replace(overrides=overrides)
