"""How much shorter projects get when activities may pause (B), or also vary their rate (D).

    python experiments/categories.py DATA

DATA/j30 holds PSPLIB's multi-mode J30 files. Each keeps its first modes and loses its non-renewable resources.
"""

import argparse
import tempfile
from dataclasses import replace
from pathlib import Path

import metasched
from metasched import study

PAPER = {"A": "", "A + B": "4.9 %", "A + B + D": "15.8 %"}


def single_mode(project: metasched.Project) -> metasched.Project:
    """The first modes, without the non-renewable resources."""
    activities = [
        replace(each, modes=(replace(each.modes[0], demands=project.renewable_demands(each.modes[0])),))
        for each in project.activities
    ]
    return project.replace(activities=activities, resources=list(project.renewables.values()))


def variants(project: metasched.Project, shares: dict[str, float], seed: int) -> dict[str, metasched.Project]:
    """Each variant allows every schedule of the one before, as in the paper's example: its D were B before."""
    loosest = metasched.generate(project, categories=shares, seed=seed).replace(name=project.name)
    paused = [replace(each, category="B") if each.category == "D" else each for each in loosest.activities]
    return dict(zip(PAPER, (project, loosest.replace(activities=paused), loosest)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("data", type=Path)
    parser.add_argument("--b", type=float, default=0.35, help="the share of activities in B, in the last variant")
    parser.add_argument("--d", type=float, default=0.15, help="the share in D")
    parser.add_argument("--algorithm", default="memetic")
    parser.add_argument("--schedules", type=int, default=20_000)
    parser.add_argument("--jobs", type=int)
    options = parser.parse_args()
    paths = sorted((options.data / "j30").glob("*.mm"))
    if not paths:
        parser.error(f"there are no .mm files in {options.data / 'j30'}")
    shares = {"B": options.b, "D": options.d}
    drawn = [variants(single_mode(metasched.read(path)), shares, seed) for seed, path in enumerate(paths)]
    runs = {}
    with tempfile.TemporaryDirectory() as folder:
        for name in PAPER:
            keys = {"instances": [each[name] for each in drawn], "algorithms": [options.algorithm]}
            status = study.run(keys | {"schedules": options.schedules}, folder, jobs=options.jobs)
            if status.failures or status.missing:
                raise SystemExit(f"{name}: {status.missing} runs are missing; the failures are {status.failures}")
            runs[name] = study.load(folder)
    # A first mode may need more of a resource than there is.
    solvable = runs["A"]["status"] != "infeasible"
    fixed = runs["A"]["makespan"][solvable]
    print(f"{solvable.sum()} of {len(paths)} instances have a schedule.\n")
    print("| Categories | Mean makespan | Mean gain | Largest gain | Shorter | Longer | Proved | Paper's gain |")
    print("|---" * 8 + "|")
    for name, frame in runs.items():
        makespans = frame["makespan"][solvable]
        gains = 100 * (fixed - makespans) / fixed
        figures = f"{makespans.mean(skipna=False):.2f} | {gains.mean(skipna=False):.1f} % | {gains.max():.1f} %"
        counts = f"{(gains > 0).sum()} | {(gains < 0).sum()} | {(frame['status'] == 'optimal').sum()}"
        print(f"| {name} | {figures} | {counts} | {PAPER[name]} |")


if __name__ == "__main__":
    main()
