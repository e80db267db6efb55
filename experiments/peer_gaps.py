"""Mean gaps to the best known makespans under time limits: the default algorithm beside a peer, on two cores each.

The peer is PyJobShop, which must be installed. It cannot express lags that depend on the modes, so there the peer is
`exact`. Each suite and limit is one study in OUTPUT, so a run that was stopped goes on where it was.

Usage: python experiments/peer_gaps.py DATA OUTPUT [SUITE...] [--files 20] [--limits 0.1 1 10] [--seeds 0]
       [--half confirming] [--alone] [--release RELEASE_PYTHON] [--curves docs/images/gaps.svg]
"""

import argparse
from pathlib import Path

import pandas as pd
from known_makespans import known_files
from matplotlib.figure import Figure
from matplotlib.ticker import FixedLocator
from release_peer import Release

from metasched import study

LARGE = ("mmlib100", "mmlib-plus-open", "j120", "../data-2/mplib")
MMLIB = ("mmlib50", "mmlib-plus", "mmlib-plus100")
OTHERS = ("rg300", "j10", "j20", "j30", "patterson", "boctor50", "boctor100", "ubo50", "ubo100", "ubo1000")
MODE_LAGS = ("mm30-max", "mm50-max", "mm100-max")
HALVES = {"tuning": slice(0, None, 2), "confirming": slice(1, None, 2), "both": slice(None)}
MOST_UNDIVIDED = 40
OURS = "metasched"
COLOURS = {OURS: "#0072b2", "release": "#999999"}
GAP_TICKS = (-10, -3, -1, 0, 1, 3, 10, 30, 100)


def sample(folder: Path, count: int, half: str) -> list[str]:
    """Evenly spaced files with a known makespan."""
    files = [str(path) for path, _ in known_files(folder)]
    files = files[HALVES[half]] if len(files) > MOST_UNDIVIDED else files
    count = min(count, len(files))
    return [files[index * len(files) // count] for index in range(count)]


def peer_for(suite: str, seconds: float) -> dict[str, object]:
    if suite in MODE_LAGS:
        return {"name": "exact"}
    from pyjobshop_peer import PyJobShop

    return {"name": PyJobShop(seconds), "label": "PyJobShop"}


def measure(suite: str, seconds: float, options: argparse.Namespace) -> pd.DataFrame:
    """The runs of one suite under one limit."""
    folder = (options.data / suite).resolve()
    output, others = options.output / f"{folder.name}-{seconds:g}s", [] if options.alone else [peer_for(suite, seconds)]
    if options.release:
        others.append({"name": Release(options.release, seconds), "label": "release"})
    keys = {
        "instances": sample(folder, options.files, options.half),
        "known": str(folder / "best.csv"),
        "seeds": options.seeds,
        "time_limit": seconds,
        "threads": 2,
        "algorithms": [{"name": "auto", "label": OURS}, *others],
    }
    status = study.run(keys, output, jobs=1, redo=options.redo)
    if status.interrupted or status.failed:
        raise SystemExit(f"{output} is unfinished or has failures; see `metasched study status`")
    return study.load(output).assign(suite=folder.name, limit=seconds)


def cell(runs: pd.DataFrame) -> str:
    """The mean gap of the solved runs, and the number of the others."""
    unsolved = runs["gap"].isna().sum()
    if unsolved == len(runs):
        return "none"
    return f"{runs['gap'].mean():.2f}".replace("-", "−") + (f" ({unsolved})" if unsolved else "")


def print_rows(runs: pd.DataFrame) -> None:
    """A row for each solver. The last two columns are for the longest limit."""
    longest = runs[runs["limit"] == runs["limit"].max()]
    ours = longest[longest["algorithm"] == OURS].groupby("instance")["gap"].mean().fillna(float("inf"))
    for name, side in sorted(runs.groupby("algorithm"), key=lambda pair: pair[0] != OURS):
        last = longest[longest["algorithm"] == name]
        shorter = (last.groupby("instance")["gap"].mean() < ours).sum()
        cells = [f"{runs['suite'].iloc[0]} ({runs['instance'].nunique()})" * (name == OURS), name]
        cells += [*(cell(each) for _, each in side.groupby("limit")), (last["status"] == "optimal").sum()]
        print(f"| {' | '.join(map(str, cells))} | {'' if name == OURS else shorter} |", flush=True)


def draw_curves(runs: pd.DataFrame, path: Path) -> None:
    """A panel for each suite. A point is hollow where some runs found no schedule."""
    suites = runs["suite"].unique()
    rows = -(-len(suites) // 2)
    figure = Figure(figsize=(8, 2.8 * rows), layout="constrained")
    for number, suite in enumerate(suites, 1):
        axes = figure.add_subplot(rows, 2, number, title=suite, xscale="log")
        for name, side in runs[runs["suite"] == suite].groupby("algorithm"):
            colour, gaps = COLOURS.get(name, "#d55e00"), side.groupby("limit")["gap"]
            axes.plot(gaps.mean(), color=colour, label=name)
            faces = ["white" if missed else colour for missed in gaps.count() < gaps.size()]
            axes.scatter(gaps.mean().index, gaps.mean(), c=faces, edgecolors=colour, zorder=3)
        axes.set_yscale("symlog", linthresh=1)
        axes.set_xticks(limits := runs["limit"].unique(), [f"{limit:g}" for limit in limits])
        axes.axhline(0, color="grey", linewidth=0.8)
        axes.yaxis.set_major_locator(FixedLocator(GAP_TICKS))
        axes.yaxis.set_major_formatter("{x:g}")
        axes.grid(alpha=0.3)
    figure.axes[0].legend()
    figure.supxlabel("Time limit, s")
    figure.supylabel("Mean gap, %")
    figure.savefig(path, metadata={"Date": None} if path.suffix == ".svg" else None)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("data", type=Path)
    parser.add_argument("output", type=Path)
    parser.add_argument("suites", nargs="*", default=LARGE + MMLIB + OTHERS + MODE_LAGS)
    parser.add_argument("--files", type=int, default=20, help="the most projects of each suite")
    parser.add_argument("--limits", type=float, nargs="+", default=[0.1, 1, 10])
    parser.add_argument("--seeds", type=int, nargs="+", default=[0])
    parser.add_argument("--half", choices=HALVES, default="confirming", help="which projects of a suite of over 40")
    parser.add_argument("--alone", action="store_true", help="leave the peer out")
    parser.add_argument("--release", help="the Python of an earlier release, which then runs as well")
    parser.add_argument("--redo", nargs="+", default=(), help="solvers whose stored runs are replaced")
    parser.add_argument("--curves", type=Path, help="draw the gaps against the time limit in this file")
    options = parser.parse_args()
    limits = sorted(options.limits)
    columns = [*(f"{limit:g} s" for limit in limits), "Proofs", "Shorter than ours"]
    print(f"| Suite | Solver | {' | '.join(columns)} |\n|---|---|{'--:|' * len(columns)}")
    tables = []
    for suite in options.suites:
        tables.append(pd.concat([measure(suite, limit, options) for limit in limits]))
        print_rows(tables[-1])
    ours = pd.concat(tables).query("algorithm == @OURS")
    print(f"\nOur {len(ours)} searches ran at most {1000 * (ours['seconds'] - ours['limit']).max():.0f} ms over.")
    if options.curves:
        draw_curves(pd.concat(tables), options.curves)


if __name__ == "__main__":
    main()
