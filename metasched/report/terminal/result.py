"""A result in the terminal."""

from rich.console import Console
from rich.text import Text

from metasched.analysis.changes import changes_of, has_baseline
from metasched.analysis.resource_use import skill_use
from metasched.model.project import Project
from metasched.model.schedule import Schedule
from metasched.report.content import dues, facts, moves, people, tables
from metasched.report.terminal import console as views
from metasched.report.terminal.console import print_heading, text
from metasched.report.terminal.gantt import print_gantt, print_people
from metasched.report.text import listed
from metasched.results.result import Result

_STATUS_STYLES = {"optimal": "bold green", "feasible": "bold green", "infeasible": "bold red", "unknown": "bold yellow"}
_MOST_TABLE_ROWS = 20
_MOST_CHANGES = 10
_MOST_ANALYSED = 25_000
"""Beyond this, finding the critical chain would take seconds, for the few rows of it that fit."""


def print_result(console: Console, result: Result) -> None:
    """Print a result's summary, and its first schedule's chart and tables."""
    print_summary(console, result, result.best if result.solutions else None)
    if result.solutions and len(result.best.activities) > _MOST_ANALYSED:
        console.print(f"\nOver {_MOST_ANALYSED:,} activities are not charted here. --report and -o give them all.")
    elif result.solutions and result.best.activities:
        console.print()
        print_gantt(console, result.project, result.best)
        print_people(console, result.project, result.best)
        print_tables(console, result, result.best)


def print_title(console: Console, project: Project) -> None:
    """Print a project's name and size."""
    console.print(text(facts.title_of(project), "bold") + text(f": {facts.size_text(project)}"))


def print_summary(console: Console, result: Result, schedule: Schedule | None = None) -> None:
    """Print the project's name, the status, the effort, the overrides and the notes; and a schedule's totals."""
    print_title(console, result.project)
    lines: list[tuple[str, object]] = [
        ("Status", _remarked(result.status, facts.status_text(result), _STATUS_STYLES[result.status]))
    ]
    if schedule is not None:
        lines += total_lines(result, schedule)
    lines.append(("Progress", facts.progress_text(result.project)))
    lines += [("Search", facts.effort_text(result)), ("Overrides", "; ".join(facts.override_texts(result)))]
    lines += [("" if more else "Note", line) for note in result.notes for more, line in enumerate(note.splitlines())]
    lines += [("" if more else "Approximated", line) for more, line in enumerate(result.project.approximations)]
    console.print(views.facts((label, value) for label, value in lines if value))


def total_lines(result: Result, schedule: Schedule) -> list[tuple[str, object]]:
    """A schedule's totals, and what it leaves out, as labels and values."""
    lines: list[tuple[str, object]] = [
        (label, _remarked(value, remark, "bold")) for label, value, remark in facts.totals_of(result, schedule)
    ]
    lines.append(("Left out", listed(facts.left_out(result.project, schedule))))
    lines.append(("Links dropped", listed(facts.dropped_links(result.project, schedule))))
    return [(label, value) for label, value in lines if value]


def _remarked(value: str, remark: str, style: str) -> Text:
    return Text.assemble(text(value, style), text(f" ({remark})" if remark else ""))


def print_tables(console: Console, result: Result, schedule: Schedule) -> None:
    """Print a schedule against its due dates, its use of resources, the terms of its cost, and what moved."""
    project, uses = result.project, tables.uses_of(result, schedule)
    for table in (
        dues.subproject_table(project, schedule),
        dues.due_table(project, schedule),
        people.skill_table(project, skill_use(project, schedule, uses), uses),
        tables.resource_table(
            result, uses if len(uses) <= _MOST_TABLE_ROWS else sorted(uses, key=lambda use: -use.utilisation)
        ),
        tables.stock_table(result, schedule),
        tables.cost_table(project, schedule),
    ):
        views.print_table(console, table.headers, table.rows[:_MOST_TABLE_ROWS])
        _print_more(console, len(table.rows) - _MOST_TABLE_ROWS)
    for line in tables.overbooking_remarks(uses):
        console.print(text(line))
    if has_baseline(project):
        print_heading(console, "Against the baseline")
        print_changes(console, project, schedule, moves.finish_change(project, schedule))


def print_changes(console: Console, project: Project, schedule: Schedule, opening: str = "") -> None:
    """Print how many activities differ from the baseline, and those that moved most."""
    changes = changes_of(project, schedule)
    console.print(text(f"{opening} {moves.change_counts(changes)}".strip()))
    views.print_table(console, *moves.change_table(project, changes, _MOST_CHANGES))
    _print_more(console, len(changes) - _MOST_CHANGES)


def _print_more(console: Console, rows: int) -> None:
    if rows > 0:
        console.print(f"and {rows:,} more; --report gives them all")
