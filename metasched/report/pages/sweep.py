"""The report of a sweep."""

from dataclasses import replace

from metasched.analysis.sensitivity.outcome import Sweep
from metasched.report.content import facts
from metasched.report.content.sweep import aim_text, has_crashing, limit_text, remarks, sweep_table
from metasched.report.figures.sweep import sweep_figure
from metasched.report.pages.gantt import GANTT_ASSETS, gantt_chart
from metasched.report.pages.html import Section, figure, folded, joined, paragraph, table
from metasched.report.pages.result import project_page
from metasched.report.text import number

_TERMS = "The total is the base cost (fixed, overhead and modes), plus crashing, less the savings from delays."


def sweep_page(sweep: Sweep) -> str:
    """The steps as a table and a figure, and each plan's Gantt chart."""
    notices = [paragraph(line, "notice") for line in remarks(sweep)]
    title = f"Sensitivity to the {sweep.vary}"
    if not sweep.steps:
        return project_page(sweep.project, [Section(title, joined(notices))])
    first = sweep.steps[0].result
    others = {name: limit for name, limit in first.overrides.limits.items() if name != sweep.vary}
    if changed := facts.override_texts(first.replace(overrides=replace(first.overrides, limits=others))):
        notices.append(paragraph(f"Changed for this run: {'; '.join(changed)}.", "notice"))
    explained = paragraph(f"{aim_text(sweep)} {_TERMS if has_crashing(sweep) else ''}", "muted")
    steps = joined([explained, table(*sweep_table(sweep)), *notices, figure(sweep_figure(sweep))])
    return project_page(sweep.project, [Section(title, steps), *_plan_sections(sweep)])


def _plan_sections(sweep: Sweep) -> list[Section]:
    """Each plan once, under the tightest limit that gives it."""
    tightest = {(plan.makespan, plan.cost): step for step in sweep.steps for plan in step.result.solutions}
    charts = [
        folded(
            f"{sweep.vary.capitalize()} {limit_text(sweep, step)}: makespan {number(makespan)}, cost {number(cost)}",
            gantt_chart(step.result.project, step.result.best),
        )
        for (makespan, cost), step in tightest.items()
    ]
    return [Section("Plans", joined(charts), GANTT_ASSETS)] if charts else []
