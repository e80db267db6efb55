"""What a second thread gains, what a plugin in plain Python loses, and how a schedule's time grows with the project.

Usage: python experiments/engine_speed.py DATA [--files 5]
DATA holds mmlib100 and j120.
"""

import argparse
import hashlib
import random
import time
import timeit
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from statistics import median

from decoder_speed import decode
from known_makespans import known_projects

import metasched
from metasched.encoding.encoding import Encoding
from metasched.encoding.kernels.batches import evaluate_rows
from metasched.plugin import ALL_FEATURES, Population, Run

SIZES = (1_000, 10_000)
NETWORKS = {
    "the last 50": {},
    "all earlier ones": {"reach": max(SIZES)},
    "the last 50, with lags": {"lag": 1},
    "all earlier ones, with capacities of 1,000": {"reach": max(SIZES), "capacity": 1000},
}
REPEATS = 3


@dataclass(frozen=True)
class PlainGa:
    """A genetic algorithm in plain Python, on populations of 100."""

    supports = ALL_FEATURES

    def optimise(self, run: Run) -> None:
        parents = run.population(100)
        run.evaluate(parents)
        while not run.finished:
            mothers, fathers = run.random.integers(100, size=(2, 100))
            children = run.operators.mutate(run.operators.crossover(parents, mothers, fathers))
            run.evaluate(children)
            parents = Population.join([children, parents]).best(100)


def seconds_each(project: metasched.Project, algorithm: object, repeats: int = REPEATS) -> float:
    """The processor time of one more schedule, without the set-up."""

    def seconds(schedules: int) -> float:
        search = partial(metasched.solve, project, algorithm=algorithm, schedules=schedules, threads=1)
        return min(timeit.repeat(search, timer=time.process_time, number=1, repeat=repeats))

    few = max(1000, 1_000_000 // len(project.activities))
    return (seconds(4 * few) - seconds(few)) / (3 * few)


def plugin_share(project: metasched.Project) -> float:
    """The plugin's rate, as a share of that of the decoder alone on genomes that need no repair."""
    encoding = Encoding.of(project)
    population, worker = decode(encoding)[0], encoding.worker(0)
    calls = 10_000 // len(population)
    alone = partial(evaluate_rows, worker, population, 0, len(population), False, 0)
    seconds = min(timeit.repeat(alone, timer=time.process_time, number=calls, repeat=REPEATS))
    return seconds / (calls * len(population)) / seconds_each(project, PlainGa())


def thread_gains(project: metasched.Project) -> tuple[float, float]:
    """What a second thread gains for `memetic`, and just afterwards for hashing, which shows what the machine gives."""
    one, two = (metasched.solve(project, algorithm="memetic", time_limit=2, threads=count) for count in (1, 2))
    data = bytes(2**29)

    def hash_on(count: int) -> None:
        with ThreadPoolExecutor(count) as pool:
            list(pool.map(hashlib.md5, [data] * count))

    alone, together = (timeit.timeit(partial(hash_on, count), number=1) for count in (1, 2))
    return (two.schedules / two.seconds) / (one.schedules / one.seconds), 2 * alone / together


def print_rates(data: Path, files: int) -> None:
    print("| Suite | `memetic`, a second | Two threads | Two threads, hashing | Python plugin |\n|---|--:|--:|--:|--:|")
    for suite in ("mmlib100", "j120"):
        # A search that meets its lower bound ends before it has a rate.
        results = (metasched.solve(p, algorithm="memetic", schedules=20_000) for p, _ in known_projects(data / suite))
        hard = [result.project for result in results if result.best.makespan > 1.1 * result.lower_bound]
        chosen = [hard[index * len(hard) // files] for index in range(files)]
        rows = [(1 / seconds_each(each, "memetic"), *thread_gains(each), plugin_share(each)) for each in chosen]
        rate, *ratios = map(median, zip(*rows))
        print(f"| {suite} | {rate:,.0f} | {' | '.join(f'{ratio:.2f}' for ratio in ratios)} |", flush=True)


def network(size: int, reach: int = 50, capacity: int = 25, lag: int = 0) -> metasched.Project:
    """Activities with three modes on four resources, each after up to three of the `reach` before it."""
    draw, builder = random.Random(size), metasched.Builder()
    resources = [f"R{number}" for number in range(4)]
    for id in resources:
        builder.add_resource(id, capacity)
    for number in range(size):
        builder.add_activity(str(number))
        earlier = range(max(0, number - reach), number)
        for other in draw.sample(earlier, min(len(earlier), draw.randint(1, 3))):
            builder.add_link(str(other), str(number), "FS", lag)
        for _ in range(3):
            duration = draw.randint(1, 10)
            builder.add_mode(str(number), duration, {id: draw.randint(0, capacity * 2 // 5) for id in resources})
    return builder.build()


def efforts(project: metasched.Project) -> list[float]:
    """A row of the growth table. Short timings are the noisiest, so a small project's are repeated more often."""
    tracemalloc.start()
    metasched.solve(project, algorithm="memetic", schedules=3000, threads=1)
    peak = tracemalloc.get_traced_memory()[1] / 2**20
    tracemalloc.stop()
    repeats = REPEATS + max(SIZES) // len(project.activities)
    return [1e6 * decode(Encoding.of(project))[1], 1e6 * seconds_each(project, "memetic", repeats), peak]


def print_growth() -> None:
    print("\n| Predecessors among | A random genome, µs | A schedule of `memetic`, µs | A search's peak, MB |")
    print("|---|--:|--:|--:|")
    for label, shape in NETWORKS.items():
        metasched.solve(network(600, **shape), algorithm="memetic", schedules=100)
        pairs = zip(*(efforts(network(size, **shape)) for size in SIZES))
        cells = [f"{small:,.0f} to {large:,.0f}: ×{large / small:.1f}" for small, large in pairs]
        print(f"| {label} | {' | '.join(cells)} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("data", type=Path)
    parser.add_argument("--files", type=int, default=5)
    arguments = parser.parse_args()
    print_rates(arguments.data, arguments.files)
    print_growth()


if __name__ == "__main__":
    main()
