"""What the terminal and the page both say of a comparison by ranking differences."""

from metasched.analysis.srd.comparison import SrdComparison, chance_behind, validation_of
from metasched.analysis.srd.validation import Wilcoxon
from metasched.report.text import counted, listed

SCORE_HEADERS = ("Column", "SRD", "Scaled", "Order")
VALIDATION_HEADERS = ("Column", "Next", "W", "p", "They differ")
_VERDICTS = {"similar": "similar", "random": "like a random one", "reversed": "reversed"}


def score_rows(comparison: SrdComparison) -> list[tuple[object, ...]]:
    """The columns, nearest to the reference first."""
    return [
        (
            name,
            comparison.sum_of(name),
            f"{100 * comparison.scores[name]:.1f} %",
            "none: all values are equal" if name in comparison.constant else _VERDICTS[comparison.verdict(name)],
        )
        for name in comparison.ranking
    ]


def validation_rows(comparison: SrdComparison) -> list[tuple[object, ...]]:
    """Each column against the next, in the order of their scores over the folds."""
    if (validation := validation_of(comparison)) is None:
        return []
    names = list(comparison.scores)
    order = [names[column] for column in validation.order]
    return [
        (better, worse, test.statistic, round(test.p_value, 4), _significance(test))
        for better, worse, test in zip(order, order[1:], validation.tests)
    ]


def _significance(test: Wilcoxon) -> str:
    return "no" if test.level is None else f"at the {100 * test.level:.0f} % level"


def explanation(comparison: SrdComparison) -> list[str]:
    """Sentences on the reference and on what random rankings score."""
    low, median, high = (100 * chance_behind(comparison).quantile(share) for share in (0.05, 0.5, 0.95))
    sentences = [
        f"The order of {counted(comparison.rows, 'row')} by each column, against {comparison.reference}: "
        "0 % is the same order, and 100 % the reverse.",
        f"Nine in ten random rankings score from {low:.1f} % (XX1) to {high:.1f} % (XX19); "
        f"the median is {median:.1f} %.",
    ]
    if low == 0:
        sentences.append("There are too few rows to tell any column from a random ranking.")
    return sentences


def constant_remark(comparison: SrdComparison) -> str:
    """Which columns the plot leaves out."""
    return f" Left out, since they never vary: {listed(comparison.constant)}." if comparison.constant else ""
