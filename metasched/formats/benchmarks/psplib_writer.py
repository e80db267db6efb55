"""Writes PSPLIB's `.sm` and `.mm`."""

from collections.abc import Iterable, Sequence

from metasched.formats.notices import listed, warn
from metasched.formats.shared.losses import fixed_mode, warn_of_losses
from metasched.formats.shared.ordering import plain_links, precedence_order
from metasched.model.errors import InputError
from metasched.model.parts import Activity, Mode
from metasched.model.project import Project

_RULE = "*" * 72


def psplib_text(project: Project, *, single_mode: bool) -> str:
    """The project with its jobs numbered in the order of their links, between a source and a sink."""
    warn_of_losses(project, "PSPLIB", ("name", "renewable", "dummy", *["modes"] * (not single_mode)))
    jobs, successors = _network(project)
    modes = [[fixed_mode(project, job, mode) for mode in job.modes[: 1 if single_mode else None]] for job in jobs]
    ids = [*project.renewables, *project.stocks]
    labels = [f"R {k + 1}" for k in range(len(project.renewables))] + [f"N {k + 1}" for k in range(len(project.stocks))]
    renamed = [f"{job.id} as {number}" for number, job in enumerate(jobs, 1) if job.id not in ("", str(number))]
    renamed += [f"{id} as {name}" for id, label in zip(ids, labels) if id != (name := label.replace(" ", ""))]
    if renamed:
        warn(f"PSPLIB numbers jobs and resources, so ids are changed: {listed(renamed)}")
    capacities = {resource.id: resource.capacity for resource in project.resources}
    lines = [*_head(project, modes, successors), _RULE, "PRECEDENCE RELATIONS:"]
    lines.append("jobnr.    #modes  #successors   successors")
    for number, (own, following) in enumerate(zip(modes, successors), 1):
        lines.append(f"{number:4} {len(own):8} {len(following):10}        " + _row(each + 1 for each in following))
    lines += [_RULE, "REQUESTS/DURATIONS:", "jobnr. mode duration  " + "  ".join(labels), "-" * 72]
    for number, (job, own) in enumerate(zip(jobs, modes), 1):
        for index, mode in enumerate(own, 1):
            values = _whole([mode.normal, *(mode.demands.get(id, 0) for id in ids)], f"activity {job.id!r}")
            lines.append(f"{number if index == 1 else '':>3} {index:6} " + _row(values))
    lines += [_RULE, "RESOURCEAVAILABILITIES:", "  " + "  ".join(labels)]
    lines += [_row(_whole([capacities[id]], f"resource {id!r}")[0] for id in ids), _RULE]
    return "\n".join(line.rstrip() for line in lines) + "\n"


def _network(project: Project) -> tuple[list[Activity], list[list[int]]]:
    """The jobs, and each one's successors by position. A source and a sink are added unless the project has them."""
    pairs = [link.pair for link in plain_links(project, "PSPLIB")]
    jobs = precedence_order(project, pairs)
    dummy = Activity("", (Mode(0),), dummy=True)
    if len(jobs) < 2 or not (jobs[0].dummy and jobs[-1].dummy):
        jobs = [dummy, *jobs, dummy]
    positions = {job.id: position for position, job in enumerate(jobs)}
    successors: list[set[int]] = [set() for _ in jobs]
    for before, after in pairs:
        successors[positions[before]].add(positions[after])
    successors[0] |= set(range(1, len(jobs) - 1)).difference(*successors)
    return jobs, [sorted(each or {len(jobs) - 1}) for each in successors[:-1]] + [[]]


def _head(project: Project, modes: Sequence[Sequence[Mode]], successors: Sequence[Sequence[int]]) -> list[str]:
    starts = [0.0] * len(modes)
    for job, following in enumerate(successors):
        finish = starts[job] + min(mode.normal for mode in modes[job])
        for each in following:
            starts[each] = max(starts[each], finish)
    critical_path = int(starts[-1])
    return [
        _RULE,
        "file with basedata            : metasched",
        "initial value random generator: 0",
        _RULE,
        "projects                      :  1",
        f"jobs (incl. supersource/sink ):  {len(modes)}",
        f"horizon                       :  {int(sum(max(mode.normal for mode in own) for own in modes))}",
        "RESOURCES",
        f"  - renewable                 :  {len(project.renewables)}   R",
        f"  - nonrenewable              :  {len(project.stocks)}   N",
        "  - doubly constrained        :  0   D",
        _RULE,
        "PROJECT INFORMATION:",
        "pronr.  #jobs rel.date duedate tardcost  MPM-Time",
        f"    1 {len(modes) - 2:6}      0 {critical_path:8}        0 {critical_path:8}",
    ]


def _whole(values: Sequence[float], place: str) -> list[int]:
    if decimal := next((value for value in values if value != int(value)), None):
        raise InputError(f"PSPLIB holds only whole numbers, but {place} has {decimal}; use a smaller unit")
    return [int(value) for value in values]


def _row(numbers: Iterable[int]) -> str:
    return "".join(f" {number:4}" for number in numbers)
