"""What a second thread gains, what a plugin in plain Python loses, and how a schedule's time grows with the project.

Usage: python experiments/engine_speed.py DATA [--files 8]
DATA holds mmlib100 and j120.
"""

import argparse
import random
import tracemalloc
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean, median

from decoder_speed import decode
from known_makespans import known_projects

import metasched
from metasched.encoding.encoding import Encoding
from metasched.plugin import ALL_FEATURES, Population, Run

SIZES = (1_000, 10_000)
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


def rate(project: metasched.Project, algorithm: object, threads: int) -> float:
    """Schedules a second in the fastest of a few searches, set-up included."""
    results = [metasched.solve(project, algorithm=algorithm, time_limit=0.4, threads=threads) for _ in range(REPEATS)]
    return max(result.schedules / result.seconds for result in results)


def print_rates(data: Path, files: int) -> None:
    print("| Suite | `memetic`, a second | Two threads, times as fast | Python plugin, share of the decoder's rate |")
    print("|---|--:|--:|--:|")
    for suite in ("mmlib100", "j120"):
        # A search that meets its lower bound ends before it has a rate.
        projects = [project for project, _ in known_projects(data / suite)]
        hard = [p for p in projects if metasched.solve(p, algorithm="memetic", schedules=20_000).status != "optimal"]
        rows = [
            (
                one := rate(p, "memetic", 1),
                rate(p, "memetic", 2) / one,
                rate(p, PlainGa(), 1) * decode(Encoding.of(p))[1],
            )
            for p in hard[:: max(1, len(hard) // files)]
        ]
        one, two, plugin = map(fmean, zip(*rows))
        print(f"| {suite} | {one:,.0f} | {two:.2f} | {plugin:.2f} |", flush=True)


def network(size: int, reach: int) -> metasched.Project:
    """Activities with three modes on four resources, each after up to three of the `reach` before it."""
    draw, builder = random.Random(size), metasched.Builder()
    resources = [f"R{number}" for number in range(4)]
    for id in resources:
        builder.add_resource(id, 25)
    for number in range(size):
        earlier = range(max(0, number - reach), number)
        builder.add_activity(str(number), after=map(str, draw.sample(earlier, min(len(earlier), draw.randint(1, 3)))))
        for _ in range(3):
            builder.add_mode(str(number), draw.randint(1, 10), {id: draw.randint(0, 10) for id in resources})
    return builder.build()


def effort(project: metasched.Project) -> tuple[float, float]:
    """The microseconds that each further schedule of `memetic` takes, and a search's peak memory in MB."""

    def seconds(schedules: int) -> float:
        options = {"algorithm": "memetic", "schedules": schedules, "threads": 1}
        return median(metasched.solve(project, **options).seconds for _ in range(REPEATS))

    tracemalloc.start()
    metasched.solve(project, algorithm="memetic", schedules=3000, threads=1)
    peak = tracemalloc.get_traced_memory()[1] / 2**20
    tracemalloc.stop()
    return (seconds(3000) - seconds(1000)) / 2000 * 1e6, peak


def print_growth() -> None:
    print("\n| Predecessors among | µs a schedule, 1,000 | 10,000 | Ratio | MB, 1,000 | 10,000 | Ratio |")
    print("|---|--:|--:|--:|--:|--:|--:|")
    metasched.solve(network(600, 50), algorithm="memetic", schedules=100)
    for label, reach in (("the last 50", 50), ("the last 1,000", 1000), ("all earlier ones", max(SIZES))):
        pairs = zip(*(effort(network(size, reach)) for size in SIZES))
        cells = [f"{small:,.0f} | {large:,.0f} | {large / small:.1f}" for small, large in pairs]
        print(f"| {label} | {' | '.join(cells)} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("data", type=Path)
    parser.add_argument("--files", type=int, default=8)
    arguments = parser.parse_args()
    print_rates(arguments.data, arguments.files)
    print_growth()


if __name__ == "__main__":
    main()
