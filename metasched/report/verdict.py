"""What a check found, in the terminal and as a page. Only a valid schedule is shown."""

from collections.abc import Sequence

from rich.console import Console

from metasched.model.result import Result
from metasched.report import facts
from metasched.report.page import Section, joined, paragraph, table, tiles
from metasched.report.result_page import project_page, schedule_sections
from metasched.report.terminal import console as views
from metasched.report.terminal.console import text
from metasched.report.terminal.result import print_tables, total_lines
from metasched.report.text import counted

_MOST_FAULTS_PRINTED = 200


def print_verdict(console: Console, result: Result, faults: Sequence[str]) -> None:
    """Print each broken rule or, with none, the first schedule's totals, resources and costs."""
    console.print(text(_headline(result, faults), "bold red" if faults else "bold green"))
    for fault in faults[:_MOST_FAULTS_PRINTED]:
        console.print(text(f"  - {fault}"), soft_wrap=True)
    if len(faults) > _MOST_FAULTS_PRINTED:
        console.print(f"  and {len(faults) - _MOST_FAULTS_PRINTED:,} more; --json gives them all")
    for remark in _remarks(result, faults):
        console.print(text(remark))
    if result.solutions and not faults:
        console.print(views.facts(total_lines(_unproved(result), result.best)))
        print_tables(console, result, result.best)


def verdict_page(result: Result, faults: Sequence[str]) -> str:
    """A page of the broken rules or, with none, of the first schedule."""
    parts = [paragraph(line) for line in (_headline(result, faults), *_remarks(result, faults))]
    sections = []
    if faults:
        parts.append(table(["Broken rule"], [[fault] for fault in faults]))
    elif result.solutions:
        parts.insert(0, tiles(facts.totals_of(_unproved(result), result.best)))
        sections = schedule_sections(result, result.best)
    return project_page(result.project, [Section("Check", joined(parts)), *sections])


def _headline(result: Result, faults: Sequence[str]) -> str:
    if faults:
        return f"Not valid: {counted(len(faults), 'rule is', 'rules are')} broken."
    if not result.solutions:
        return "Nothing to check: the result has no schedule."
    if len(result.solutions) == 1:
        return "Valid: the schedule keeps every rule."
    return f"Valid: all {len(result.solutions):,} schedules keep every rule. The first is shown."


def _remarks(result: Result, faults: Sequence[str]) -> list[str]:
    remarks = []
    if overrides := facts.override_texts(result):
        remarks.append(f"Overrides applied: {'; '.join(overrides)}.")
    if result.status in ("optimal", "infeasible") and not faults:
        remarks.append(f"The result claims the status {result.status}, which a check cannot confirm.")
    return remarks


def _unproved(result: Result) -> Result:
    """The result without the bound that its file claims."""
    return result.replace(lower_bound=None)
