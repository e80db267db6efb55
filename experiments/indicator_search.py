"""How good the searched bounds are: against brute force, the exact MAXCPL, and the paper's preset.

    python experiments/indicator_search.py DATA

DATA/j10 holds PSPLIB's files, and DATA/boctor50 and DATA/boctor100 Boctor's. No figure depends on the clock.
"""

import argparse
from pathlib import Path

import numpy as np
from scipy.stats import kendalltau

import metasched
from metasched_ga import GeneticAlgorithm


class WithoutExtremes(GeneticAlgorithm):
    """The defaults without the shortest and the longest modes to begin with, which give MAXCPL's bounds away."""

    extremes = False


SEARCHES = {"defaults": "ga", "without extremes": WithoutExtremes(), "paper": GeneticAlgorithm(preset="paper")}


def ends(bounds, names: list[str]) -> np.ndarray:
    """By project and indicator, the lower value and the negated upper one, so that less is always better."""
    return np.array([[(each[name].lower, -each[name].upper) for name in names] for each in bounds.projects])


def print_critical_paths(files: list[Path], **options) -> None:
    exact = ends(metasched.bounds(files, indicator="MAXCPL"), ["MAXCPL"])[:, 0]
    print("| Search | Exact MAXCPL bounds | Kendall's τ, lower | Upper |\n|---|---|---|---|")
    for label, algorithm in SEARCHES.items():
        searched = metasched.bounds(files, indicator="MAXCPL", search=True, algorithm=algorithm, **options)
        found = ends(searched, ["MAXCPL"])[:, 0]
        lower, upper = (kendalltau(found[:, side], exact[:, side]).statistic for side in (0, 1))
        print(f"| {label} | {(found == exact).sum()} of {exact.size} | {lower:.4f} | {upper:.4f} |", flush=True)


def print_small(files: list[Path], **options) -> None:
    exact, searched = metasched.bounds(files, **options), metasched.bounds(files, search=True, **options)
    names = [name for name in searched.names if not searched.ranges_of(name)[0].exact]
    assert all(each.exact for name in names for each in exact.ranges_of(name))
    equal = np.isclose(ends(searched, names), ends(exact, names), rtol=1e-9, atol=1e-12)
    print("| Small projects | Searched bounds that equal brute force |\n|---|---|")
    print(f"| {len(files)} | {equal.sum()} of {equal.size} |\n", flush=True)
    for project, name, side in np.argwhere(~equal):
        print(f"Missed: {exact.projects[project].name}, {('lower', 'upper')[side]} {names[name]}")


def print_others(files: list[Path], **options) -> None:
    ours = metasched.bounds(files, **options)
    names = [name for name in ours.names if not any(each.exact for each in ours.ranges_of(name))]
    paper = metasched.bounds(files, indicator=names, set={"preset": "paper"}, **options)
    mine, theirs = ends(ours, names), ends(paper, names)
    equal = np.isclose(mine, theirs, rtol=1e-9, atol=1e-12)
    better, worse = (mine < theirs) & ~equal, (mine > theirs) & ~equal
    print("\n| Searched bounds | Defaults better | Equal | Worse | At least as good |\n|---|---|---|---|---|")
    print(f"| {equal.size} | {better.sum()} | {equal.sum()} | {worse.sum()} | {100 * (1 - worse.mean()):.2f} % |\n")
    for project, name, side in np.argwhere(worse):
        print(f"Worse: {ours.projects[project].name}, {('lower', 'upper')[side]} {names[name]}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("data", type=Path)
    parser.add_argument("--every", type=int, default=1, help="take only every n-th file")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--threads", type=int)
    options = parser.parse_args()
    files = [path for name in ("boctor50", "boctor100") for path in sorted((options.data / name).glob("*.prb"))]
    small = sorted((options.data / "j10").glob("*.mm"))
    for measure, own in ((print_small, small), (print_critical_paths, files), (print_others, files)):
        measure(own[:: options.every], seed=options.seed, threads=options.threads)


if __name__ == "__main__":
    main()
