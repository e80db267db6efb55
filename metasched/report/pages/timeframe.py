"""The report of a time-frame."""

from markupsafe import Markup

from metasched.analysis.timeframe.outcome import Timeframe, TimeframeResult
from metasched.model.project import Project
from metasched.report.content import timeframe as words
from metasched.report.content.facts import effort_text, override_texts
from metasched.report.figures.finishes import finishes_figure
from metasched.report.pages.gantt import GANTT_ASSETS, gantt_chart
from metasched.report.pages.html import Section, figure, joined, paragraph, table, tiles
from metasched.report.pages.result import project_page, result_page, schedule_sections
from metasched.report.times import finish_text

_MOST_ROWS = 15
_POLICY = (
    "In each execution, an activity starts as soon as its links allow and its resources are handed over as planned. "
    "One that opens a maximum lag does not start before its planned time, and a broken maximum lag is a failure."
)
_BUFFERS = (
    "The shortest schedule, with idle time after each activity whose overrun would not fit into its slack. "
    "Where it ends is the upper end of the frame."
)


def timeframe_page(result: TimeframeResult) -> str:
    """The whole report, or that of why there is no schedule."""
    project, frame = result.project, result.frame
    if frame is None:
        return result_page(result)
    marks = words.marks_of(frame)
    robust, *others = schedule_sections(result, result.solutions[1], marks=marks)
    buffers = gantt_chart(project, frame.buffered, buffers=frame.buffers, marks=marks)
    sections = [
        _summary(result, frame),
        _finish_section(project, frame),
        _risk_section(project, frame),
        Section("Buffers", paragraph(_BUFFERS) + buffers, GANTT_ASSETS),
        Section("Robust schedule", paragraph(f"It has {words.robustness_text(frame)}.") + robust.body, robust.assets),
        *others,
    ]
    return project_page(project, [section for section in sections if section.body])


def _summary(result: TimeframeResult, frame: Timeframe) -> Section:
    project, figures = result.project, []
    for name, label in words.END_LABELS.items():
        simulation = (frame.shortest if name == "minimum" else frame.robust).simulation
        if (time := frame.ends.get(name)) is None:
            figures.append((label, "None", f"{words.chance(simulation.failure_rate)} of executions fail"))
        else:
            figures.append((label, finish_text(project, time), f"{words.chance(simulation.chance_by(time))} likely"))
    parts = [tiles(figures), *map(paragraph, words.verdict(project, frame))]
    parts += [paragraph(f"Note: {note}.", "notice") for note in result.notes]
    if overrides := override_texts(result):
        parts.append(paragraph(f"Changed for this run: {'; '.join(overrides)}.", "notice"))
    parts.append(paragraph(f"Found by {effort_text(result)}.", "muted"))
    return Section("Summary", joined(parts))


def _finish_section(project: Project, frame: Timeframe) -> Section:
    parts = [
        figure(finishes_figure(project, frame), f"The finish in {words.method_text(frame)}."),
        table(*words.ends_table(project, frame)),
        paragraph(_POLICY, "muted"),
    ]
    return Section("Simulated finish", joined(parts))


def _risk_section(project: Project, frame: Timeframe) -> Section:
    found = (
        words.drivers_table(project, frame, _MOST_ROWS),
        *words.risk_tables(project, frame.robust.simulation, _MOST_ROWS),
    )
    tables = [table(headers, rows) for headers, rows in found if rows]
    return Section(
        "What to watch", Markup('<div class="columns">{}</div>').format(joined(tables)) if tables else Markup()
    )
