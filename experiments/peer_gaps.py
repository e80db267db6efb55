"""Mean gaps to the best known makespans under time limits: the default algorithm beside PyJobShop, on two cores each.

Reading, importing and compiling are outside the clock for both.

Usage: python experiments/peer_gaps.py DATA PEER_PYTHON [SUITE...] [--files 20] [--ours 0.1 1] [--theirs 1 10]
PEER_PYTHON has pyjobshop installed.
"""

import argparse
import json
import subprocess
from pathlib import Path
from statistics import fmean

from known_makespans import known_files

import metasched

SUITES = ("j30", "mmlib50", "mmlib100", "mmlib-plus", "j120", "rg300")
PEER_SCRIPT = """
import json, sys
import pyjobshop

seconds, makespans = float(sys.argv[1]), []
for path in sys.argv[2:]:
    data = pyjobshop.read(path, "patterson" if path.endswith(".rcp") else "psplib")
    result = pyjobshop.solve(data, time_limit=seconds, num_workers=2, display=False)
    makespans.append(result.objective if result.status.value in ("Optimal", "Feasible") else None)
print(json.dumps(makespans))
"""


def sample(folder: Path, count: int) -> dict[Path, int]:
    """Evenly spaced files, with their best known makespans."""
    files = known_files(folder)
    return dict(files[index * len(files) // count] for index in range(count))


def gap(makespans: list[float | None], known: dict[Path, int]) -> str:
    gaps = [found / best - 1 for found, best in zip(makespans, known.values()) if found is not None]
    unsolved = f", {len(known) - len(gaps)} unsolved" if len(gaps) < len(known) else ""
    return f"{100 * fmean(gaps or [float('nan')]):.2f} %{unsolved}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("data", type=Path)
    parser.add_argument("peer", type=Path)
    parser.add_argument("suites", nargs="*", default=SUITES)
    parser.add_argument("--files", type=int, default=20)
    parser.add_argument("--ours", type=float, nargs="+", default=[0.1, 1])
    parser.add_argument("--theirs", type=float, nargs="+", default=[1, 10])
    arguments = parser.parse_args()
    columns = [f"metasched, {limit:g} s" for limit in arguments.ours]
    columns += [f"PyJobShop, {limit:g} s" for limit in arguments.theirs]
    print(f"| Suite | Projects | {' | '.join(columns)} | Our worst overshoot |\n|---|--:|--:|{'--:|' * len(columns)}")
    for suite in arguments.suites:
        known, cells, overshoot = sample(arguments.data / suite, arguments.files), [], 0.0
        for limit in arguments.ours:
            results = [metasched.solve(path, time_limit=limit, threads=2) for path in known]
            cells.append(gap([each.best.makespan if each.solutions else None for each in results], known))
            overshoot = max(overshoot, *(each.seconds - limit for each in results))
        for limit in arguments.theirs:
            output = subprocess.check_output([arguments.peer, "-c", PEER_SCRIPT, str(limit), *known], text=True)
            cells.append(gap(json.loads(output.splitlines()[-1]), known))
        print(f"| {suite} | {len(known)} | {' | '.join(cells)} | {1000 * overshoot:.0f} ms |", flush=True)


if __name__ == "__main__":
    main()
