"""What the terminal and the page both say of indicator bounds."""

from statistics import fmean

from metasched.analysis.indicator_bounds.outcome import Bounds, IndicatorRange

RANGE_HEADERS = ("Indicator", "Lower", "Upper", "Found")
SUMMARY_HEADERS = ("Indicator", "Lowest", "Mean lower", "Mean upper", "Highest", "Exact")
_METHODS = {
    "fixed": "exact: fixed",
    "per activity": "exact: a choice per activity",
    "all vectors": "exact: all mode vectors tried",
    "search": "by search",
    "unfinished": "unfinished",
}


def range_row(name: str, found: IndicatorRange) -> tuple[object, ...]:
    """One indicator of one project."""
    return name, found.lower, found.upper, _METHODS[found.method]


def summary_rows(bounds: Bounds) -> list[tuple[object, ...]]:
    """Each indicator over all projects that have it."""
    rows: list[tuple[object, ...]] = []
    for name in bounds.names:
        ranges = bounds.ranges_of(name)
        lowers, uppers = [each.lower for each in ranges], [each.upper for each in ranges]
        exact = f"{sum(each.exact for each in ranges)} of {len(ranges)}"
        rows.append((name, min(lowers), fmean(lowers), fmean(uppers), max(uppers), exact))
    return rows


def caveats(bounds: Bounds) -> list[str]:
    """What a reader must know to trust the ranges."""
    methods = {found.method for project in bounds.projects for found in project.indicators.values()}
    sentences = {
        f"A range by search ({bounds.algorithm}, seed {bounds.seed}) is attained, but the true one may be wider.": (
            "search" in methods
        ),
        "The search was interrupted, so some ranges may be far too narrow.": bounds.interrupted,
        "The values follow the published code where it departs from the definitions.": bounds.compat,
    }
    return [sentence for sentence, holds in sentences.items() if holds]
