"""The mean gaps of `memetic` to the best known makespans, by schedules. They do not depend on the clock.

Usage: python experiments/memetic_gaps.py DATA [SUITE...] [--seed 0]
"""

import argparse
from concurrent.futures import ProcessPoolExecutor
from itertools import repeat
from pathlib import Path

from baseline_gaps import mean_gap
from known_makespans import known_projects

SUITES = (
    *("j10", "j20", "j30", "mmlib50", "mmlib100", "mmlib-plus", "j120", "rg300"),
    *("mm30-max", "mm50-max", "mm100-max", "ubo50", "ubo100"),
)
BUDGETS = (5_000, 50_000)


def row(folder: Path, seed: int) -> str:
    projects = known_projects(folder)
    gaps = (mean_gap(projects, algorithm="memetic", schedules=budget, seed=seed) for budget in BUDGETS)
    return f"| {folder.name} | {len(projects)} | {' | '.join(gaps)} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("suites", nargs="*", default=SUITES)
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    print("| Suite | Projects | 5,000 schedules | 50,000 schedules |\n|---|--:|--:|--:|")
    with ProcessPoolExecutor() as pool:
        for line in pool.map(row, [arguments.data / suite for suite in arguments.suites], repeat(arguments.seed)):
            print(line, flush=True)


if __name__ == "__main__":
    main()
