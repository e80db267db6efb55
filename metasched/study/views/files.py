"""Writes a study's report into its folder."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pandas as pd

from metasched.formats.files import write_atomically
from metasched.formats.tables import write_table
from metasched.model.numbers import plain
from metasched.report.figures.style import rendered
from metasched.study.outcomes import StudyComparison
from metasched.study.table import RunTable
from metasched.study.views.figures import FIGURE_NAMES, study_figures
from metasched.study.views.latex import latex_table
from metasched.study.views.page import study_page
from metasched.study.views.tables import pairs_table, summary_table


def write_report(comparison: StudyComparison, runs: RunTable, folder: Path) -> None:
    """Write `report.html`, the tables as CSV and LaTeX, and the figures as PDF and SVG."""
    write_table(folder / "runs.csv", _rows(comparison.runs))
    write_table(folder / "summary.csv", _rows(comparison.summary))
    write_table(folder / "pairs.csv", _rows(comparison.pairs))
    write_table(folder / "instances.csv", _rows(comparison.instances.reset_index(allow_duplicates=True)))
    write_atomically(folder / "summary.tex", latex_table(summary_table(comparison)))
    write_atomically(folder / "pairs.tex", latex_table(pairs_table(comparison)))
    figures = study_figures(comparison, runs)
    for name in FIGURE_NAMES:
        for format in ("pdf", "svg"):
            if name in figures:
                write_atomically(folder / f"{name}.{format}", rendered(figures[name], format))
            else:
                (folder / f"{name}.{format}").unlink(missing_ok=True)  # It would show an earlier study.
    write_atomically(folder / "report.html", study_page(comparison, runs, figures))


def _rows(frame: pd.DataFrame) -> Iterator[list[Any]]:
    yield list(frame.columns)
    for row in frame.itertuples(index=False, name=None):
        yield [(plain(cell) if cell == cell else None) if isinstance(cell, float) else cell for cell in row]
