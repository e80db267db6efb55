"""By how much a whole call of `solve` overshoots its time limit, with setting up and verifying, but without start-up.

Usage: python experiments/time_limits.py DATA [SUITE...] [--files 5] [--limits 0.1 1]
"""

import argparse
import time
from pathlib import Path

from known_makespans import known_files
from sampling import spaced

import metasched

SUITES = ("j30", "mmlib100", "j120", "mmlib-plus100", "boctor100", "rg300", "mm100-max", "ubo100", "ubo1000")


def overshoot(path: Path, limit: float) -> float:
    """The milliseconds beyond the limit, in a process that has already loaded all the code that the search needs."""
    metasched.solve(path, time_limit=limit)
    project = metasched.read(path)  # Read anew, so that it has nothing cached.
    began = time.perf_counter()
    metasched.solve(project, time_limit=limit)
    return 1000 * max(0, time.perf_counter() - began - limit)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("data", type=Path)
    parser.add_argument("suites", nargs="*", default=SUITES)
    parser.add_argument("--files", type=int, default=5)
    parser.add_argument("--limits", type=float, nargs="+", default=[0.1, 1])
    options = parser.parse_args()
    print(f"| Suite | {' | '.join(f'Most beyond {limit:g} s, ms' for limit in options.limits)} |")
    print(f"|---|{'--:|' * len(options.limits)}")
    for suite in options.suites:
        files = spaced([path for path, _ in known_files(options.data / suite)], options.files)
        worst = [max(overshoot(path, limit) for path in files) for limit in options.limits]
        print(f"| {suite} | {' | '.join(f'{each:.0f}' for each in worst)} |", flush=True)


if __name__ == "__main__":
    main()
