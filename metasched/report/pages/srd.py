"""The report of comparisons by ranking differences."""

from markupsafe import Markup

from metasched.analysis.indicator_bounds.comparisons import SrdComparisons
from metasched.analysis.srd.comparison import SrdComparison, validation_of
from metasched.report.content.srd import (
    SCORE_HEADERS,
    VALIDATION_HEADERS,
    constant_remark,
    explanation,
    score_rows,
    validation_rows,
)
from metasched.report.figures.srd import MOST_LABELS, heat_map_figure, srd_figure
from metasched.report.pages.html import Section, figure, folded, joined, page, paragraph, table


def srd_page(name: str, rankings: SrdComparisons) -> str:
    """A page with a section for each comparison."""
    return page(name, srd_sections(rankings), "Sums of ranking differences")


def srd_sections(rankings: SrdComparisons) -> list[Section]:
    """The comparisons that were made, and why any other was not."""
    bodies = {title: _body(comparison) for title, comparison in rankings.comparisons.items()}
    bodies |= {title: paragraph(f"Not compared: {reason}.", "notice") for title, reason in rankings.missing.items()}
    return [Section(f"SRD: {title}", body) for title, body in bodies.items()]


def _body(comparison: SrdComparison) -> Markup:
    first = f" The nearest {MOST_LABELS} are shown." if len(comparison.scores) > MOST_LABELS else ""
    scores = f"Each column's score against those of random rankings.{first}{constant_remark(comparison)}"
    figures = (
        figure(heat_map_figure(comparison), "The distance between every two columns. Like ones lie together."),
        figure(srd_figure(comparison), scores),
    )
    parts = [
        paragraph(" ".join(explanation(comparison))),
        Markup('<div class="columns">{}</div>').format(joined(figures)),
        folded("Scores", table(SCORE_HEADERS, score_rows(comparison))),
    ]
    if (validation := validation_of(comparison)) and validation.tests:
        title = f"Cross-validation in {len(validation.dropped)} folds, with Wilcoxon's test"
        parts.append(folded(title, table(VALIDATION_HEADERS, validation_rows(comparison))))
    return joined(parts)
