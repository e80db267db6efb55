"""How the time and memory of reading and solving a task table grow from 1,000 to 10,000 tasks.

Each run is a process of its own that has first solved a small table, so the figures leave out the start-up that
would flatter the ratio. The whole process is shown too. Allocated memory is the peak that tracemalloc sees of
Python and numpy, in one more run that is not timed. Needs Linux or macOS.

Usage: python experiments/table_scaling.py [--algorithm memetic] [--schedules 1000] [--repeats 3] [--suffix .csv]
"""

import argparse
import json
import random
import resource
import subprocess
import sys
import tempfile
import time
import tracemalloc
from pathlib import Path
from statistics import median

import metasched
from metasched.formats.tables import write_table

SIZES = (1_000, 10_000)
WARM_UP_SIZE = 30
CAPACITIES = {"Crew": 12, "Fitters": 10, "Crane": 6, "Trucks": 8}
FIGURES = ("Reading, s", "Solving, s", "Both, s", "Both, processor s", "Process, s", "Process, MB", "Allocated, MB")


def write_plan(path: Path, size: int) -> None:
    """Tasks with one to three modes, each after up to three of the fifty before it."""
    draw = random.Random(size)
    rows = [["ID", "Name", "Duration", "Predecessors", "Cost", *CAPACITIES]]
    for task in range(1, size + 1):
        earlier = range(max(1, task - 50), task)
        predecessors = ";".join(map(str, draw.sample(earlier, min(len(earlier), draw.randint(1, 3)))))
        for mode in range(draw.randint(1, 3)):
            duration = draw.randint(2, 6) + 3 * mode
            demands = [draw.randint(0, 5 - mode) or None for _ in CAPACITIES]
            rows.append(
                [task, f"Task {task}", f"{duration}d", None if mode else predecessors, 100 * duration, *demands]
            )
    write_table(path, [*rows, ["Capacity", None, None, None, None, *CAPACITIES.values()]])


def peak_megabytes() -> float:
    """The most memory that this process has held."""
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def measure_here(warm_up: Path, plan: Path, algorithm: str, schedules: int, traced: bool) -> None:
    """Read and solve a plan in this process, and print what that took."""
    metasched.solve(metasched.read(warm_up), algorithm=algorithm, schedules=schedules, threads=1)
    if traced:
        tracemalloc.start()
    began, worked = time.perf_counter(), time.process_time()
    project = metasched.read(plan)
    read = time.perf_counter()
    result = metasched.solve(project, algorithm=algorithm, schedules=schedules, threads=1)
    ended, worked = time.perf_counter(), time.process_time() - worked
    if not result.solutions or result.schedules < 0.9 * schedules:
        sys.exit(f"the run did not spend its budget on a schedule: {result.summary()}")
    allocated = tracemalloc.get_traced_memory()[1] / 2**20
    print(json.dumps([read - began, ended - read, ended - began, worked, peak_megabytes(), allocated]))


def measure(warm_up: Path, plan: Path, algorithm: str, schedules: int, *flags: str) -> list[float]:
    """The figures of one run in a new process."""
    command = [sys.executable, __file__, f"--algorithm={algorithm}", f"--schedules={schedules}", "--run", warm_up, plan]
    began = time.perf_counter()
    *inside, peak, allocated = json.loads(subprocess.run([*command, *flags], stdout=subprocess.PIPE, check=True).stdout)
    return [*inside, time.perf_counter() - began, peak, allocated]


def main() -> None:
    """Print the medians for both sizes, and their ratios."""
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--algorithm", default="memetic")
    parser.add_argument("--schedules", type=int, default=1000)
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--suffix", choices=[".csv", ".xlsx"], default=".csv")
    parser.add_argument("--run", nargs=2, type=Path, help=argparse.SUPPRESS)
    parser.add_argument("--traced", action="store_true", help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.run:
        measure_here(*options.run, options.algorithm, options.schedules, options.traced)
        return
    with tempfile.TemporaryDirectory() as folder:
        paths = {size: Path(folder, f"{size}{options.suffix}") for size in (WARM_UP_SIZE, *SIZES)}
        for size, path in paths.items():
            write_plan(path, size)
        # Compiling here keeps it out of the measured processes.
        metasched.solve(metasched.read(paths[SIZES[0]]), algorithm=options.algorithm, schedules=100, threads=1)
        runs = [(paths[WARM_UP_SIZE], paths[size], options.algorithm, options.schedules) for size in SIZES]
        rounds = [[measure(*run) for run in runs] for _ in range(options.repeats)]
        small, large = ([median(values) for values in zip(*repeats)] for repeats in zip(*rounds))
        small[-1], large[-1] = (measure(*run, "--traced")[-1] for run in runs)
    print(f"| {options.algorithm}, {options.schedules:,} schedules | 1,000 tasks | 10,000 tasks | Ratio |")
    print("|---|---:|---:|---:|")
    for label, first, second in zip(FIGURES, small, large):
        print(f"| {label} | {first:.2f} | {second:.2f} | {f'{second / first:.1f}' if first else '-'} |")


if __name__ == "__main__":
    main()
