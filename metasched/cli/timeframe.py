"""`metasched timeframe`."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from metasched.cli.destinations import CHART_SUFFIXES
from metasched.cli.options import output_options, search_options
from metasched.cli.output import Output, write_result
from metasched.cli.progress import showing_progress

if TYPE_CHECKING:
    from metasched.analysis.timeframe.outcome import TimeframeResult
    from metasched.api.options import SearchOptions


@click.command()
@click.argument("project")
@click.option("--confidence", type=float, metavar="P", help="How likely the promise must hold.  [default: 0.9]")
@click.option(
    "--spread",
    metavar="LOW,HIGH",
    help="Optimistic and pessimistic factors for durations without estimates.  [default: 0.8,1.5 if none has any]",
)
@click.option(
    "--distribution",
    type=click.Choice(("pert", "triangular"), case_sensitive=False),
    help="How durations vary.  [default: pert]",
)
@click.option("--executions", type=int, metavar="N", help="Executions to simulate.  [default: 10000]")
@click.option("--delta-t", type=float, metavar="TIME", help="A range no wider gets no buffer.  [default: 1]")
@click.option(
    "--frac", type=float, metavar="SHARE", help="Slack counts up to this share of a duration.  [default: 0.25]"
)
@search_options()
@output_options()
def command(project: str, search: "SearchOptions", output: Output, **settings: Any) -> None:
    """Find when PROJECT can finish at the earliest, and which date to promise.

    It finds the shortest schedule, adds buffers for uncertain durations, finds the most robust schedule that ends
    within them, and simulates its execution. The searches share one budget. The default algorithm is abc.
    """
    from metasched.api.timeframe import timeframe

    given = {name: value for name, value in settings.items() if value is not None}
    with showing_progress(search):
        result = timeframe(project, **given, **search)
    if result.frame is None:
        output.finish_result(result)

    def show(console: Any, _: object) -> None:
        from metasched.report.terminal.timeframe import print_timeframe

        print_timeframe(console, result)

    def page(_: object) -> str:
        from metasched.report.pages.timeframe import timeframe_page

        return timeframe_page(result)

    output.finish_result(result, show=show, page=page, write=lambda _, path: _write(result, path))


def _write(result: "TimeframeResult", path: Path) -> None:
    """A chart shows the buffers. A file that holds one schedule gets the robust one, on which the promise rests."""
    if result.frame and path.suffix.lower() in CHART_SUFFIXES:
        from metasched import plots
        from metasched.report.content.timeframe import marks_of

        frame = result.frame
        plots.save(plots.gantt(result, frame.buffered, buffers=frame.buffers, marks=marks_of(frame)), path)
    else:
        write_result(result.replace(solutions=result.solutions[::-1]), path)
