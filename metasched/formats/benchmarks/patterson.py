"""Patterson's `.rcp` and Boctor's `.prb`: streams of numbers in which line ends mean nothing."""

from metasched.formats.benchmarks.network import Network
from metasched.formats.benchmarks.numbers import Numbers
from metasched.formats.shared.draft import Draft
from metasched.model.size_limits import MOST_ACTIVITIES, MOST_MODES, MOST_RESOURCES


def read_patterson(numbers: Numbers) -> Draft:
    """Capacities; then each job's duration, demands and successors."""
    jobs, network = _head(numbers)
    network.read_capacities(numbers)
    for job in range(1, jobs + 1):
        network.add_job(job)
        network.read_mode(numbers)
        for _ in range(numbers.count(f"the number of successors of job {job}", jobs)):
            network.add_link(job, numbers.count(f"a successor of job {job}", jobs, 1), numbers.place)
    numbers.finish()
    network.mark_dummies()
    return network.draft()


def read_boctor(numbers: Numbers) -> Draft:
    """Each job's predecessors and modes; then the capacities. There are no dummies."""
    jobs, network = _head(numbers)
    for job in range(1, jobs + 1):
        network.add_job(job)
        for _ in range(numbers.count(f"the number of predecessors of job {job}", jobs)):
            network.add_link(numbers.count(f"a predecessor of job {job}", jobs, 1), job, numbers.place)
        for _ in range(numbers.count(f"the number of modes of job {job}", MOST_MODES, 1)):
            network.read_mode(numbers)
    network.read_capacities(numbers)
    numbers.finish()
    return network.draft()


def _head(numbers: Numbers) -> tuple[int, Network]:
    jobs = numbers.count("the number of jobs", MOST_ACTIVITIES)
    return jobs, Network(numbers.count("the number of resources", MOST_RESOURCES))
