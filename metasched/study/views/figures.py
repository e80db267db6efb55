"""A study's figures: the critical-difference diagram, convergence and performance profiles."""

import math
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullFormatter, PercentFormatter

from metasched.report.colours import CRITICAL, INK, MUTED, SERIES
from metasched.report.figures.style import literal, new_figure, tidy
from metasched.report.text import number
from metasched.study.curves import convergence, performance_profiles
from metasched.study.design import Design
from metasched.study.outcomes import StudyComparison
from metasched.study.table import CHECKPOINTS, RunTable

FIGURE_NAMES = ("critical-difference", "convergence", "performance-profiles")
MOST_CURVES = 16
MOST_RANKED = 40
_DASHES = ("-", "--", "-.", ":")
_LABEL_WIDTH = 36


def study_figures(comparison: StudyComparison, runs: RunTable) -> dict[str, Figure]:
    """The figures that the study has the runs for, by the name of their file."""
    figures = {}
    if len(comparison.instances) and len(comparison.summary) > 1:
        figures["critical-difference"] = _critical_difference_diagram(comparison)
    if curves := convergence(runs):
        labels = list(comparison.summary["algorithm"][:MOST_CURVES])
        # Under a tiny budget every algorithm reports once, at its end.
        if any(np.isfinite(curves[label][:-1]).any() for label in labels):
            figures["convergence"] = _convergence_curves(runs.design, {label: curves[label] for label in labels})
        figures["performance-profiles"] = _performance_profiles(runs, labels)
    return figures


def _critical_difference_diagram(comparison: StudyComparison) -> Figure:
    """Mean ranks on a line. A bar joins algorithms of which no two differ by the corrected Wilcoxon tests."""
    count = len(comparison.summary)
    ranks, labels = (list(comparison.summary[name][:MOST_RANKED]) for name in ("mean_rank", "algorithm"))
    stretches = [(labels.index(group[0]), len(group)) for group in comparison.groups if group[0] in labels[:-1]]
    groups = [(first, min(first + size, len(ranks)) - 1) for first, size in stretches]
    left, first_row = math.ceil(len(ranks) / 2), 0.9 + 0.45 * len(groups)
    figure = new_figure(8, 0.95 + 0.24 * (first_row + left))
    axes = figure.add_subplot()
    margin = 0.03 * (count - 1)
    axes.set(xlim=(1 - margin, count + margin), ylim=(first_row + left, 0), yticks=[])
    axes.spines[["left", "right", "bottom"]].set_visible(False)
    axes.spines["top"].set_bounds(1, count)
    axes.xaxis.tick_top()
    axes.set_xticks(range(1, count + 1, math.ceil(count / 16)))
    axes.tick_params(labelsize=9)
    axes.set_title("Mean rank", fontsize=9, color=MUTED)
    for place, (rank, label) in enumerate(zip(ranks, labels)):
        on_left = place < left
        row, edge = (first_row + place, 1 - margin) if on_left else (first_row + len(ranks) - 1 - place, count + margin)
        axes.plot([rank, rank, edge], [0, row, row], color=INK, linewidth=0.8, clip_on=False)
        name = literal(label, _LABEL_WIDTH)
        caption = f"{name}  {rank:.2f} " if on_left else f" {rank:.2f}  {name}"
        axes.text(edge, row, caption, ha="right" if on_left else "left", va="center", fontsize=9)
    for level, (first, last) in enumerate(groups):
        ends = [ranks[first] - margin / 3, ranks[last] + margin / 3]
        axes.plot(ends, [0.5 + 0.45 * level] * 2, color=CRITICAL, linewidth=3, solid_capstyle="round")
    return figure


def _convergence_curves(design: Design, curves: dict[str, Any]) -> Figure:
    effort = CHECKPOINTS * (design.schedules or design.time_limit or 1)
    drawn = {label: (effort[~np.isnan(curve)], curve[~np.isnan(curve)]) for label, curve in curves.items()}
    # A dot marks where a curve begins: that may be all of it.
    figure, axes = _lines(drawn, marker="o", markersize=4, markevery=len(effort), clip_on=False)
    first = min([effort[-1] / 10, *(efforts[0] for efforts, _ in drawn.values() if len(efforts))])
    highest = max([1, *(gaps.max() for _, gaps in drawn.values() if len(gaps))])
    axes.set(xscale="log", ylim=(0, 1.05 * highest), xlim=(first, effort[-1]))
    axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    axes.xaxis.set_minor_formatter(NullFormatter())
    axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: number(value)))
    axes.set_xlabel("Schedules" if design.schedules else "Seconds", fontsize=9)
    axes.set_ylabel(f"Mean gap to the best {literal(design.objectives[0], 20)} (%)", fontsize=9)
    return figure


def _performance_profiles(runs: RunTable, labels: list[str]) -> Figure:
    profiles = performance_profiles(runs)
    widest = 1.05 * max([1, *(gaps[-1] for gaps, _ in profiles.values() if len(gaps))])
    steps = {}
    for label in labels:
        gaps, shares = profiles[label]
        heights = np.concatenate([[0], shares])
        steps[label] = np.concatenate([[0], gaps, [widest]]), np.append(heights, heights[-1])
    figure, axes = _lines(steps, drawstyle="steps-post")
    axes.set(xlim=(0, widest), ylim=(0, 1.02))
    axes.xaxis.set_major_locator(MaxNLocator(8, steps=(1, 2, 5, 10)))
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    measure = "hypervolume" if runs.design.for_fronts else literal(runs.design.objectives[0], 20)
    axes.set_xlabel(f"Gap to the best {measure} (%)", fontsize=9)
    axes.set_ylabel("Runs within the gap", fontsize=9)
    return figure


def _lines(curves: dict[str, Any], **style: Any) -> tuple[Figure, Axes]:
    """A line for each algorithm. Dashes tell them apart in grey print too."""
    labels = list(curves)
    names = [literal(label, _LABEL_WIDTH) for label in labels]
    columns = 2 if max(map(len, names)) > _LABEL_WIDTH / 2 else 4
    figure = new_figure(6, 3.4 + 0.17 * math.ceil(len(labels) / columns))
    axes = tidy(figure.add_subplot())
    lines = []
    for place, label in enumerate(labels):
        dashes = _DASHES[(place + place // len(SERIES)) % len(_DASHES)]
        lines += axes.plot(*curves[label], color=SERIES[place % len(SERIES)], linestyle=dashes, **style)
    figure.legend(lines, names, loc="outside lower center", ncols=columns, frameon=False, fontsize=8)
    return figure, axes
