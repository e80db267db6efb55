"""Schedules a second on one core, beside discrete-optimization's `sgs_fast` on the same random lists and modes.

Also the same projects with durations in the thousands, which the decoder keeps as a list of capacity changes.

Usage: python experiments/decoder_speed.py DATA PEER_PYTHON [--files 12]
DATA holds mmlib100 and j120. PEER_PYTHON has discrete-optimization installed.
"""

import argparse
import json
import random
import subprocess
import time
from dataclasses import replace
from pathlib import Path
from statistics import fmean

import numpy as np

import metasched
from metasched.encoding.encoding import Encoding
from metasched.encoding.kernels.batches import evaluate_rows
from metasched.encoding.operators import Operators
from metasched.plugin import Population

GENOMES = 500
REPEATS = 5


def decode(encoding: Encoding) -> tuple[Population, float]:
    """Random genomes within the stocks, and the least time per genome that evaluating them takes."""
    population, worker = Operators(encoding, np.random.default_rng(0)).random(GENOMES), encoding.worker(0)
    evaluate_rows(worker, population, 0, GENOMES, False, 0)
    population = population[population.feasible]
    times = []
    for _ in range(REPEATS):
        began = time.perf_counter()
        evaluate_rows(worker, population, 0, len(population), False, 0)
        times.append(time.perf_counter() - began)
    return population, min(times) / len(population)


def job_for_peer(encoding: Encoding, population: Population) -> dict[str, object]:
    """A project and its genomes as plain data."""
    project = encoding.project
    return {
        "capacities": {resource.id: resource.capacity for resource in project.resources},
        "stocks": list(project.stocks),
        "modes": [[{"duration": mode.duration, **mode.demands} for mode in each.modes] for each in project.activities],
        "links": [[project.positions[id] for id in link.pair] for link in project.links],
        "orders": population.order.tolist(),
        "choices": [[own[gene] - 1 for own, gene in zip(encoding.mode_numbers, row)] for row in population.modes],
    }


def stretched(project: metasched.Project) -> metasched.Project:
    """The project with durations in the thousands that have no common factor."""
    draw = random.Random(0)

    def stretch(mode: metasched.Mode) -> metasched.Mode:
        return replace(mode, duration=mode.normal and 1000 * mode.normal + draw.randrange(1000))

    return project.replace(activities=[replace(each, modes=[*map(stretch, each.modes)]) for each in project.activities])


def measure(files: list[Path], peer: Path) -> tuple[float, float, float]:
    """The mean seconds per schedule: ours, the peer's, and ours with long durations."""
    encodings = [Encoding.of(metasched.read(path)) for path in files]
    populations, ours = zip(*map(decode, encodings))
    jobs = json.dumps(list(map(job_for_peer, encodings, populations)))
    script = Path(__file__).with_name("sgs_fast_peer.py")
    answers = json.loads(subprocess.check_output([peer, script], input=jobs, text=True).splitlines()[-1])
    for path, population, answer in zip(files, populations, answers):
        if answer["makespans"] != population.finishes.max(axis=1).tolist():
            raise SystemExit(f"{path.name}: the makespans differ")
    long = [decode(Encoding.of(stretched(encoding.project)))[1] for encoding in encodings]
    return fmean(ours), fmean(answer["seconds"] for answer in answers), fmean(long)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("data", type=Path)
    parser.add_argument("peer", type=Path)
    parser.add_argument("--files", type=int, default=12)
    arguments = parser.parse_args()
    print("| Suite | metasched, a second | sgs_fast, a second | Ratio | Long durations, times slower |")
    print("|---|---|---|---|---|")
    for suite in ("mmlib100", "j120"):
        files = sorted((arguments.data / suite).glob("*.?m"))
        ours, theirs, long = measure(files[:: max(1, len(files) // arguments.files)], arguments.peer)
        print(f"| {suite} | {1 / ours:,.0f} | {1 / theirs:,.0f} | {theirs / ours:.0f} | {long / ours:.1f} |")


if __name__ == "__main__":
    main()
