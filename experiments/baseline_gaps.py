"""The mean gaps of `rules` and `abc` to the best known makespans, with seed 0. They do not depend on the clock.

python experiments/baseline_gaps.py DATA_FOLDER {rules,abc} [--every 1]
"""

import argparse
from pathlib import Path
from statistics import fmean

from known_makespans import known_projects

import metasched

RUNS = {
    "rules": {
        "SFM, LFT, serial": {"set": {"modes": "SFM", "priority": "LFT", "scheme": "serial"}},
        "no budget": {},
        "5,000 schedules": {"schedules": 5000},
    },
    "abc": {
        "`preset=paper`": {"set": {"preset": "paper"}, "schedules": 50_000},
        "default, 50,000 schedules": {"schedules": 50_000},
    },
}
SUITES = {"rules": ("j30", "j120", "mmlib50", "mm50-max"), "abc": ("mm30-max", "mm50-max", "mm100-max")}


def mean_gap(projects, **options):
    results = [(metasched.solve(project, threads=1, **options), known) for project, known in projects]
    gaps = [result.best.makespan / known - 1 for result, known in results if result.solutions]
    unsolved = f" ({len(results) - len(gaps)} unsolved)" if len(gaps) < len(results) else ""
    return f"{100 * fmean(gaps):.2f} %{unsolved}" if gaps else unsolved


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("algorithm", choices=RUNS)
    parser.add_argument("--every", type=int, default=1)
    arguments = parser.parse_args()
    runs = RUNS[arguments.algorithm]
    print("| Suite | Projects |", " | ".join(runs), "|\n|---|--:|" + "--:|" * len(runs))
    for suite in SUITES[arguments.algorithm]:
        projects = known_projects(arguments.folder / suite, arguments.every)
        gaps = (mean_gap(projects, algorithm=arguments.algorithm, **options) for options in runs.values())
        print(f"| {suite} | {len(projects)} |", " | ".join(gaps), "|", flush=True)


if __name__ == "__main__":
    main()
