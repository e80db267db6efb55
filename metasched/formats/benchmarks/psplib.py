"""PSPLIB's `.sm` and `.mm`, and MMLIB, which has the same sections under a shorter head."""

import re

from metasched.formats.benchmarks.network import Network
from metasched.formats.benchmarks.numbers import Line, Numbers, numbered_lines
from metasched.formats.shared.draft import Draft
from metasched.model.errors import InputError
from metasched.model.size_limits import LARGEST_TIME, MOST_ACTIVITIES, MOST_MODES, MOST_RESOURCES

_SECTIONS = ("PROJECT INFORMATION", "PRECEDENCE RELATIONS", "REQUESTS/DURATIONS", "RESOURCE AVAILABILITIES")
_TITLES = {title.replace(" ", ""): title for title in _SECTIONS}
_NOT_DATA = re.compile(r"\s*(?:$|[*#]|--|jobnr|pronr|[RND]\s*1\b)", re.IGNORECASE)


def read_psplib(text: str) -> Draft:
    """A head of counts, and sections for the successors, the modes and the capacities."""
    sections = _sections(text)
    head = sections[""]
    jobs = _stated(head, "jobs", MOST_ACTIVITIES)
    network = Network(_stated(head, "renewable", MOST_RESOURCES), _stated(head, "nonrenewable", MOST_RESOURCES, 0))
    if _stated(head, "doubly", MOST_RESOURCES, 0):
        raise InputError("doubly constrained resources are not read; give each as a renewable and a non-renewable one")
    if _stated(head, "projects", MOST_ACTIVITIES, 1) > 1:
        raise InputError("the file holds several projects; save each in a file of its own")
    counts = _read_successors(_section(sections, "PRECEDENCE RELATIONS"), network, jobs)
    numbers = _section(sections, "REQUESTS/DURATIONS")
    network.read_numbered_modes(numbers, counts)
    numbers.finish()
    numbers = _section(sections, "RESOURCE AVAILABILITIES")
    network.read_capacities(numbers)
    numbers.finish()
    network.mark_dummies()
    if release := _release(sections):
        for activity in network.activities:
            activity["release"] = release
    return network.draft()


def _sections(text: str) -> dict[str, list[Line]]:
    lines: list[Line] = []
    sections = {"": lines}
    for number, line in numbered_lines(text):
        if title := _TITLES.get("".join(line.split()).upper().rstrip(":")):
            lines = sections.setdefault(title, [])
        elif not _NOT_DATA.match(line):
            lines.append((number, line))
    return sections


def _section(sections: dict[str, list[Line]], title: str) -> Numbers:
    if title not in sections:
        raise InputError(f"the section {title} is missing; the file may be cut short")
    return Numbers(sections[title], f"the section {title}")


def _stated(head: list[Line], label: str, most: int, default: int | None = None) -> int:
    for number, line in head:
        name, colon, value = line.partition(":")
        if colon and re.sub(r"[\s-]", "", name).lower().startswith(label):
            return Numbers([(number, value)], f"line {number}").count(f"the count after {label!r}", most)
    if default is None:
        raise InputError(f"the head of the file lacks the line that counts the {label!r}")
    return default


def _read_successors(numbers: Numbers, network: Network, jobs: int) -> dict[int, int]:
    """Link the jobs, and return how many modes each has."""
    counts = {}
    for job in range(1, jobs + 1):
        numbers.expect(job, "job")
        counts[job] = numbers.count(f"the number of modes of job {job}", MOST_MODES, 1)
        for _ in range(numbers.count(f"the number of successors of job {job}", jobs)):
            network.add_link(job, numbers.count(f"a successor of job {job}", jobs, 1), numbers.place)
    numbers.finish()
    return counts


def _release(sections: dict[str, list[Line]]) -> int:
    """The project's release date. Its due date and tardiness cost are no part of the benchmark problem."""
    if not sections.get("PROJECT INFORMATION"):
        return 0
    numbers = _section(sections, "PROJECT INFORMATION")
    numbers.several(2, "the project's number and size")
    return numbers.count("the release date", LARGEST_TIME)
