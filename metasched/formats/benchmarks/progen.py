"""ProGen/max `.sch`: start-to-start lags for each pair of modes, with maximum lags as negative ones."""

import re

from metasched.formats.benchmarks.network import Network
from metasched.formats.benchmarks.numbers import Line, Numbers
from metasched.formats.shared.draft import Draft
from metasched.model.errors import Fault, InputError
from metasched.model.size_limits import MOST_ACTIVITIES, MOST_MODES, MOST_RESOURCES


def read_progen(lines: list[Line]) -> Draft:
    """A line of counts; a line of successors and lags for each job; the modes; the capacities."""
    first, *rest = [line for line in lines if line[1].strip()]
    jobs, network = _head(first)
    if len(rest) < jobs:
        cause = f"the file ends before the successors of job {len(rest)}; it may be cut short, or a count is wrong"
        raise InputError(Fault(cause, f"line {[first, *rest][-1][0]}"))
    rows = [Numbers([(number, line.partition("[")[0])], "the line") for number, line in rest[:jobs]]
    counts = {}
    for job, row in enumerate(rows):
        row.expect(job, "job")
        counts[job] = row.count(f"the number of modes of job {job}", MOST_MODES, 1)
    for job, row in enumerate(rows):
        _read_links(network, job, row, rest[job], counts)
    numbers = Numbers(rest[jobs:])
    network.read_numbered_modes(numbers, counts)
    network.read_capacities(numbers)
    numbers.finish()
    network.mark_dummies()
    return network.draft()


def _head(line: Line) -> tuple[int, Network]:
    numbers = Numbers([(line[0], line[1] + " 0 0")], "the line")
    jobs = numbers.count("the number of jobs", MOST_ACTIVITIES) + 2
    renewables, stocks, doubly = (numbers.count("a number of resources", MOST_RESOURCES) for _ in range(3))
    if doubly:
        numbers.fail("doubly constrained resources are not read; give each as a renewable and a non-renewable one")
    return jobs, Network(renewables, stocks)


def _read_links(network: Network, job: int, row: Numbers, line: Line, counts: dict[int, int]) -> None:
    count = row.count(f"the number of successors of job {job}", len(counts))
    successors = [row.count(f"a successor of job {job}", len(counts) - 1) for _ in range(count)]
    row.finish()
    groups = re.findall(r"\[([^][]*)\]", line[1])
    if len(groups) != count:
        row.fail(f"job {job} has {count} successors, but {len(groups)} lags in brackets")
    for after, group in zip(successors, groups):
        lags = Numbers([(line[0], group if group.strip() else "[]")], "the bracket")
        matrix = [lags.several(counts[after], f"a lag from job {job} to job {after}") for _ in range(counts[job])]
        lags.finish()
        uniform = len({lag for lags_from_mode in matrix for lag in lags_from_mode}) == 1
        network.add_link(job, after, row.place, type="SS", lag=matrix[0][0] if uniform else matrix)
