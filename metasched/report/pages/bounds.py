"""The report of indicator bounds."""

from markupsafe import Markup

from metasched.analysis.indicator_bounds.comparisons import ends_of, rank_indicators
from metasched.analysis.indicator_bounds.outcome import Bounds, ProjectBounds
from metasched.measures.indicators.catalogue import BUILT_IN
from metasched.model.errors import InputError
from metasched.report.content.bounds import RANGE_HEADERS, SUMMARY_HEADERS, caveats, range_row, summary_rows
from metasched.report.figures.ranges import ranges_figure
from metasched.report.pages.html import Section, figure, folded, joined, page, paragraph, table
from metasched.report.pages.srd import srd_sections
from metasched.report.text import counted


def bounds_page(bounds: Bounds) -> str:
    """The ranges, how the indicators rank the projects, and each project's mode vectors."""
    single = len(bounds.projects) == 1
    projects = [folded(each.name, _project_table(each)) for each in bounds.projects]
    sections = [
        Section("Ranges", _ranges(bounds)),
        *_ranking_sections(bounds),
        Section("Modes that attain them", _project_table(bounds.projects[0]) if single else joined(projects)),
    ]
    if bounds.skipped:
        sections.append(Section("Skipped files", table(("File", "Cause"), bounds.skipped.items())))
    title = bounds.projects[0].name if single else counted(len(bounds.projects), "project")
    return page(title, sections, "The range of each indicator over the mode choices")


def _ranges(bounds: Bounds) -> Markup:
    several = len(bounds.projects) > 1
    caption = "A line for each project. " * several + "Blue ranges are exact, and orange ones were searched for."
    parts = [*map(paragraph, caveats(bounds)), figure(ranges_figure(bounds), caption)]
    if several:
        rows = [(*row, _meaning(name)) for name, row in zip(bounds.names, summary_rows(bounds))]
        parts.append(folded("Over all projects", table((*SUMMARY_HEADERS, "Meaning"), rows)))
    return joined(parts)


def _ranking_sections(bounds: Bounds) -> list[Section]:
    try:
        return srd_sections(rank_indicators(ends_of(bounds), seed=bounds.seed))
    except InputError as error:
        message = str(error)
        return [Section("SRD", paragraph(f"{message[0].upper()}{message[1:]}.", "notice"))]


def _project_table(project: ProjectBounds) -> Markup:
    rows = [
        (*range_row(name, found), _meaning(name), *(_vector(each) for each in (found.lower_modes, found.upper_modes)))
        for name, found in project.indicators.items()
    ]
    return table((*RANGE_HEADERS, "Meaning", "Modes of the lower", "Modes of the upper"), rows)


def _vector(modes: tuple[int, ...]) -> str:
    return ",".join(map(str, modes))


def _meaning(name: str) -> str:
    return BUILT_IN[name].meaning if name in BUILT_IN else ""
