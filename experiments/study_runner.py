"""What the study runner adds to short runs, and what a second process gains.

    python experiments/study_runner.py DATA

DATA/j120 holds PSPLIB's single-mode J120 files. Every time includes reading them, and a study's also includes
starting its processes and storing each run.
"""

import argparse
import tempfile
import time
from pathlib import Path

import metasched
from metasched import study

RUN_SECONDS = 0.05
INSTANCES = 10


def unproved(folder: Path) -> list[Path]:
    """Instances whose runs take their whole time, since they do not end on a proof."""
    results = ((path, solve(metasched.read(path), 0)) for path in sorted(folder.glob("*.sm")))
    return [path for path, result in results if result.best.makespan > 1.1 * result.lower_bound][:INSTANCES]


def solve(project: metasched.Project, seed: int) -> metasched.Result:
    return metasched.solve(project, algorithm="memetic", time_limit=RUN_SECONDS, seed=seed, threads=1)


def loop_seconds(paths: list[Path], seeds: int) -> float:
    began = time.perf_counter()
    for project in map(metasched.read, paths):
        for seed in range(seeds):
            solve(project, seed)
    return time.perf_counter() - began


def study_seconds(paths: list[Path], seeds: int, jobs: int) -> float:
    keys = {"instances": paths, "algorithms": ["memetic"], "seeds": seeds, "time_limit": RUN_SECONDS}
    with tempfile.TemporaryDirectory() as folder:
        began = time.perf_counter()
        status = study.run(keys, folder, jobs=jobs)
        seconds = time.perf_counter() - began
    assert (status.new, status.failed) == (len(paths) * seeds, 0), status
    return seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("data", type=Path)
    parser.add_argument("--seeds", type=int, default=50)
    options = parser.parse_args()
    paths = unproved(options.data / "j120")
    if not paths:
        parser.error(f"there are no .sm files in {options.data / 'j120'}")
    loop = loop_seconds(paths, options.seeds)
    one, two = (study_seconds(paths, options.seeds, jobs) for jobs in (1, 2))
    print(f"| {len(paths) * options.seeds} runs of {1000 * RUN_SECONDS:.0f} ms | Seconds | Ratio |\n|---|---|---|")
    print(f"| A loop over `solve` | {loop:.1f} | |")
    print(f"| A study, one process | {one:.1f} | adds {100 * (one / loop - 1):.1f} % |")
    print(f"| A study, two processes | {two:.1f} | {one / two:.2f} times one process |")


if __name__ == "__main__":
    main()
