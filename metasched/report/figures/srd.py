"""Figures of a comparison by ranking differences."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure, FigureBase
from scipy.cluster import hierarchy
from scipy.spatial.distance import squareform

from metasched.analysis.srd.comparison import SrdComparison, chance_behind
from metasched.analysis.srd.scores import largest_sum
from metasched.report.colours import CRITICAL, GRID, INK, MUTED, SERIES
from metasched.report.figures.style import literal, new_figure, tidy

MOST_LABELS = 60
_MOST_CELLS_WITH_VALUES = 20
_BINS = 50
_LABEL_WIDTH = 24
_VERDICT_COLOURS = {"similar": SERIES[0], "random": MUTED, "reversed": CRITICAL}


def srd_figure(comparison: SrdComparison) -> Figure:
    """Each column's score, below the curve of the scores of random rankings."""
    figure = new_figure(6.5, 2.6 + 0.2 * min(MOST_LABELS, len(comparison.scores)))
    draw_scores(figure, comparison)
    return figure


def heat_map_figure(comparison: SrdComparison) -> Figure:
    """The distance between every two columns, clustered."""
    figure = new_figure(6.5, 6)
    draw_heat_map(figure, comparison)
    return figure


def draw_scores(figure: FigureBase, comparison: SrdComparison) -> None:
    """Draw the SRD plot into a figure, or into a part of one."""
    names = [name for name in comparison.ranking if name not in comparison.constant][:MOST_LABELS]
    curve, axes = map(tidy, figure.subplots(2, sharex=True, height_ratios=(6, max(3, len(names)))))
    _draw_chance(curve, comparison)
    scaled = [100 * comparison.scores[name] for name in names]
    axes.axvspan(
        *(100 * chance_behind(comparison).quantile(share) for share in (0.05, 0.95)), color=GRID, alpha=0.6, zorder=0
    )
    for verdict, colour in _VERDICT_COLOURS.items():
        rows = [row for row, name in enumerate(names) if comparison.verdict(name) == verdict]
        axes.hlines(rows, 0, [scaled[row] for row in rows], color=colour, linewidth=1)
        axes.plot([scaled[row] for row in rows], rows, "o", color=colour, markersize=5, label=verdict)
    axes.set_yticks(range(len(names)), [literal(name, _LABEL_WIDTH) for name in names])
    axes.set(xlim=(-2, 102), ylim=(len(names) - 0.3, -0.7))
    axes.set_xlabel(f"Scaled SRD from {literal(comparison.reference, _LABEL_WIDTH)} (%)", fontsize=9)
    curve.legend(*axes.get_legend_handles_labels(), loc="upper left", frameon=False, fontsize=8)


def _draw_chance(axes: Axes, comparison: SrdComparison) -> None:
    chance = chance_behind(comparison)
    # A bin holds whole steps of two, or the parity of the sums would make the curve jagged.
    largest = largest_sum(comparison.rows)
    sums = np.round(chance.scores * largest, 1)
    step = 2 * max(1, round(np.ptp(sums) / _BINS / 2))
    counts = np.bincount(np.floor(sums / step + 0.5).astype(int) + 1, chance.counts)
    counts = np.append(counts, 0)
    centres = np.clip(100 * step * (np.arange(len(counts)) - 1) / largest, 0, 100)
    shares = 100 * counts / chance.draws
    axes.fill_between(centres, shares, color=GRID)
    axes.plot(centres, shares, color=INK, linewidth=1)
    for label, share, side in (("XX1 ", 0.05, "right"), ("Med", 0.5, "center"), (" XX19", 0.95, "left")):
        score = 100 * chance.quantile(share)
        axes.axvline(score, color=MUTED, linewidth=0.8, linestyle="--")
        height = 1.02 if side == "center" else 0.88
        axes.text(score, height, label, transform=axes.get_xaxis_transform(), ha=side, fontsize=8, color=MUTED)
    axes.set_ylim(0, 1.2 * shares.max())
    axes.set_ylabel("Random\nrankings (%)", fontsize=9)


def draw_heat_map(figure: FigureBase, comparison: SrdComparison) -> None:
    """Draw the distances into a figure, or into a part of one, ordered by complete linkage."""
    (tree, corner), (axes, scale) = figure.subplots(2, 2, height_ratios=(1, 7), width_ratios=(30, 1))
    linkage = hierarchy.linkage(squareform(comparison.distances), "complete")
    order = hierarchy.leaves_list(linkage)
    labelled = len(order) <= MOST_LABELS
    if labelled:
        drawn = hierarchy.dendrogram(linkage, no_plot=True)
        for across, up in zip(drawn["icoord"], drawn["dcoord"]):
            tree.plot(np.array(across) / 10 - 0.5, up, color=MUTED, linewidth=1, clip_on=False)
    tree.set(xlim=(-0.5, len(order) - 0.5), ylim=(0, max(1e-9, linkage[-1, 2])))
    tree.set_axis_off()
    corner.set_axis_off()
    scaled = 100 * comparison.distances[np.ix_(order, order)]
    image = axes.imshow(scaled, cmap="RdBu_r", vmin=0, vmax=100, aspect="auto", interpolation="none")
    labels = [literal(comparison.distance_columns[column], _LABEL_WIDTH) for column in order] if labelled else []
    axes.set_xticks(range(len(labels)), labels, rotation=90)
    axes.set_yticks(range(len(labels)), labels)
    axes.tick_params(length=0, labelsize=8 if len(order) <= 30 else 5)
    axes.spines[:].set_visible(False)
    for (row, column), value in np.ndenumerate(scaled) if len(order) <= _MOST_CELLS_WITH_VALUES else ():
        colour = "white" if abs(value - 50) > 30 else INK
        axes.text(column, row, f"{value:.0f}", ha="center", va="center", fontsize=7, color=colour)
    figure.colorbar(image, cax=scale).set_label("Scaled SRD (%)", fontsize=9)
    scale.tick_params(labelsize=8)
