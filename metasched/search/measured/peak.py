"""Peak use: `peak:ID` of one renewable resource, and `peak`, the sum of every renewable resource's own peak."""

from functools import partial
from typing import TYPE_CHECKING

from metasched.compiled.struct import Reals
from metasched.compiled.timing import start_up
from metasched.encoding.kernels.population import Population
from metasched.model.errors import InputError, suggestion
from metasched.model.project import Project
from metasched.search.objectives import Objective

if TYPE_CHECKING:
    from metasched.encoding.encoding import Encoding

NAMES = ("peak", "peak:RESOURCE")


def named(name: str) -> Objective | None:
    """The objective with this name, if it is a peak."""
    kind, colon, resource = name.partition(":")
    if kind.strip().lower() != "peak":
        return None
    name = f"peak{colon}{resource.strip()}"
    return Objective(name, partial(_measure, name), delays_help=True)


def resources_of(project: Project, name: str) -> list[str]:
    """The renewable resources whose peaks the objective with this name adds up."""
    _, colon, wanted = name.partition(":")
    if not colon:
        return list(project.renewables)
    if wanted in project.renewables:
        return [wanted]
    alike = [id for id in project.renewables if id.lower() == wanted.lower()]
    if len(alike) != 1:
        raise InputError(f"{name}: {wanted!r} is no renewable resource; {suggestion(wanted, project.renewables)}")
    return alike


def _measure(name: str, encoding: "Encoding", population: Population) -> Reals:
    with start_up.running():
        from metasched.measures.peak.use import peak_use

    wanted = resources_of(encoding.project, name)
    peaks: Reals = peak_use(encoding, population)[:, [id in wanted for id in encoding.project.renewables]].sum(axis=1)
    return peaks
