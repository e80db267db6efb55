"""What a user waits for: the whole `metasched solve` process with default settings, beside a PyJobShop script.

Also the first run, which compiles the kernels, and the peak memory on the largest projects. Needs Linux or macOS.

Usage: python experiments/start_up.py DATA PEER_PYTHON [--files 7] [--skip-first-run]
DATA holds j10, rg300 and ubo1000. PEER_PYTHON has pyjobshop installed.
"""

import argparse
import csv
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median
from typing import NamedTuple

from sampling import spaced

PEER_SCRIPT = """
import sys
import pyjobshop

print(pyjobshop.solve(pyjobshop.read(sys.argv[1], "psplib"), display=False).objective)
"""


class Usage(NamedTuple):
    """What one process took."""

    seconds: float
    processor_seconds: float
    megabytes: float


def measure(command: list[str | Path], **environment: str) -> Usage:
    """Run a command to its end. It must succeed."""
    began = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, env=os.environ | environment)
    _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - began
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        sys.exit(f"exit status {process.returncode} from {command}")
    megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return Usage(seconds, usage.ru_utime + usage.ru_stime, megabytes)


def solve(path: Path, *options: str, **environment: str) -> Usage:
    """Measure `metasched solve`."""
    return measure([sys.executable, "-m", "metasched", "solve", path, *options], **environment)


def projects(folder: Path) -> list[Path]:
    """The benchmark files in a folder."""
    return sorted(path for path in folder.iterdir() if path.suffix != ".csv")


def hardest(folder: Path) -> Path:
    """The project whose known bounds are furthest apart, so that its search uses the whole budget."""
    with (folder / "best.csv").open(encoding="utf-8") as table:
        known = [each for each in csv.DictReader(table) if each["upper"].isdigit()]
    return folder / max(known, key=lambda each: int(each["upper"]) - int(each["lower"] or 0))["instance"]


def row(label: str, usages: list[Usage]) -> None:
    """Print median times and the highest memory."""
    seconds, processor_seconds, megabytes = zip(*usages)
    print(f"| {label} | {median(seconds):.2f} | {median(processor_seconds):.2f} | {max(megabytes):.0f} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("peer")
    parser.add_argument("--files", type=int, default=7)
    parser.add_argument("--skip-first-run", action="store_true")
    options = parser.parse_args()
    small = projects(options.data / "j10")
    small = spaced(small, options.files)
    large = {name: hardest(options.data / name) for name in ("rg300", "ubo1000")}

    # The first pair only fills the file cache.
    pairs = [(solve(path), measure([options.peer, "-c", PEER_SCRIPT, path])) for path in (small[0], *small)][1:]
    print("| Process | Seconds | Processor seconds | Peak MB |\n|---|--:|--:|--:|")
    row("`metasched solve`, j10", [ours for ours, _ in pairs])
    row("PyJobShop script, j10", [peer for _, peer in pairs])
    with tempfile.TemporaryDirectory() as folder:
        cache = {} if options.skip_first_run else {"METASCHED_CACHE": folder}
        for name, path in large.items():
            first = solve(path, "--schedules", "1000", **cache)
            if not options.skip_first_run:
                row(f"first run, compiling, {name}, 1,000 schedules", [first])
            row(f"`metasched solve`, {name}", [solve(path, **cache)])
    ratios = [ours.seconds / peer.seconds for ours, peer in pairs]
    print(f"\nOn j10 we take {median(ratios):.2f} of the peer's time (median), and at worst {max(ratios):.2f}.")


if __name__ == "__main__":
    main()
