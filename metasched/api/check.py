"""Verifies a result against its project."""

import os
from dataclasses import dataclass, field

from metasched.api.options import ProjectLike, as_project
from metasched.formats import read_result
from metasched.model.result import Result
from metasched.model.schedule import Schedule


@dataclass(frozen=True)
class Verdict:
    """Each rule that a result breaks. It is true when there are none."""

    faults: tuple[str, ...]
    result: Result = field(repr=False)

    @property
    def valid(self) -> bool:
        """Whether every schedule keeps every rule. A claim of optimality or infeasibility is not checked."""
        return not self.faults

    def __bool__(self) -> bool:
        return self.valid


def check(project: ProjectLike, result: Result | Schedule | str | os.PathLike[str]) -> Verdict:
    """Verify a result, its file or one schedule, after applying the overrides that the result records."""
    project = as_project(project)
    if isinstance(result, Schedule):
        result = Result(project, "feasible", (result,))
    elif isinstance(result, Result):
        result = result.replace(project=result.overrides.apply(project))
    else:
        result = read_result(result, project)
    return Verdict(tuple(result.faults()), result)
