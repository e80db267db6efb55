"""The options that commands share. Each decorator hands its options to the command as one argument."""

import functools
from collections.abc import Callable, Collection, Sequence
from pathlib import Path
from typing import Any

import click

from metasched.cli.destinations import RESULT_SUFFIXES, check_destinations
from metasched.cli.output import Output

Command = Callable[..., None]
Decorator = Callable[[Command], Command]

APPROACHES = ("traditional", "agile", "application", "extreme", "hybrid")


def _parameters(_context: click.Context, _option: click.Parameter, pairs: Sequence[str]) -> dict[str, str] | None:
    parameters = {}
    for pair in pairs:
        key, equals, value = pair.partition("=")
        if not (equals and key.strip()):
            raise click.BadParameter(f"{pair!r} is not KEY=VALUE, such as population=50")
        parameters[key.strip()] = value.strip()
    return parameters or None


def _one_of(*choices: str) -> click.Choice[str]:
    return click.Choice(choices, case_sensitive=False)


_SEARCH = {
    "algorithm": click.option("-a", "--algorithm", metavar="NAME", help="The algorithm; see 'plugins list'."),
    "set": click.option(
        "--set", metavar="KEY=VALUE", multiple=True, callback=_parameters, help="A parameter of the algorithm."
    ),
    "time_limit": click.option("--time-limit", type=float, metavar="SECONDS", help="Search for at most this long."),
    "schedules": click.option("--schedules", type=int, metavar="N", help="Try at most N schedules; repeatable runs."),
    "seed": click.option("--seed", type=int, metavar="N", help="The random seed.  [default: 0]"),
    "threads": click.option("--threads", type=int, metavar="N", help="Threads to use.  [default: all cores]"),
    "warm_start": click.option(
        "--warm-start", metavar="ALGORITHM|RESULT", help="Start from an algorithm's schedules, or a saved result's."
    ),
    # Limits stay text, because each may be a ratio of its range, and the deadline a date.
    "deadline": click.option("--deadline", metavar="TIME|DATE", help="The latest finish. Any limit may be ratio:R."),
    "budget": click.option("--budget", metavar="COST", help="The highest cost."),
    "min_quality": click.option("--min-quality", metavar="SHARE", help="The lowest quality, from 0 to 1."),
    "min_score": click.option("--min-score", metavar="SCORE", help="The lowest score of the activities done."),
    "min_structure_score": click.option(
        "--min-structure-score", metavar="SCORE", help="The lowest score of the links kept."
    ),
    "limit_ratio": click.option(
        "--limit-ratio", type=float, metavar="R", help="Set all limits within their ranges: 0 tightest, 1 loosest."
    ),
    "ignore_resources": click.option("--ignore-resources", is_flag=True, help="Schedule as if resources were ample."),
    "approach": click.option("--approach", type=_one_of(*APPROACHES), help="What a plan may change."),
    "unplanned": click.option(
        "--unplanned", type=_one_of("fixed", "ratio"), help="With unplanned work, limits stay, or keep their ratio."
    ),
}


def _with_options(command: Command, options: Sequence[Decorator]) -> Command:
    for option in reversed(options):
        command = option(command)
    return command


def search_options(*, only: Collection[str] = tuple(_SEARCH), without: Collection[str] = ()) -> Decorator:
    """Give a command the argument `search`: those of the `SearchOptions` that the user set."""
    names = [name for name in _SEARCH if name in only and name not in without]

    def decorate(command: Command) -> Command:
        @functools.wraps(command)
        def gathered(**arguments: Any) -> None:
            given = {name: arguments.pop(name) for name in names}
            search = {name: value for name, value in given.items() if value is not None and value is not False}
            command(search=search, **arguments)

        return _with_options(gathered, [_SEARCH[name] for name in names])

    return decorate


def output_options(suffixes: Sequence[str] = RESULT_SUFFIXES, *, report: bool = True) -> Decorator:
    """Give a command the argument `output`: `--json`, `-o` with these suffixes, and `--report`.

    The paths are checked before the command begins, and none may be one of the command's positional arguments.
    """
    file = click.Path(path_type=Path, readable=False)
    options = [click.option("--json", "as_json", is_flag=True, help="Print JSON, and nothing else.")]
    if suffixes:
        kinds = f"Write a file: {' '.join(suffixes)}. May be repeated."
        options.append(click.option("-o", "--output", "paths", type=file, metavar="FILE", multiple=True, help=kinds))
    if report:
        options.append(click.option("--report", type=file, metavar="FILE.html", help="Write a page with charts."))

    def decorate(command: Command) -> Command:
        @functools.wraps(command)
        def gathered(as_json: bool, paths: Sequence[Path] = (), report: Path | None = None, **arguments: Any) -> None:
            check_destinations(paths, suffixes, report, _positional_arguments())
            command(output=Output(as_json, tuple(dict.fromkeys(paths)), report), **arguments)

        return _with_options(gathered, options)

    return decorate


def _positional_arguments() -> list[str]:
    context = click.get_current_context()
    values = [
        context.params.get(each.name or "") for each in context.command.params if isinstance(each, click.Argument)
    ]
    return [str(each) for value in values if value for each in (value if isinstance(value, tuple) else (value,))]
