"""Ends a command: writes its files, prints its outcome and sets its exit status."""

import json
import re
import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, NoReturn, TypeVar

import click

from metasched.cli.destinations import CHART_SUFFIXES
from metasched.cli.status import DONE, FAILED, INTERRUPTED
from metasched.cli.streams import reader_may_leave, tell

if TYPE_CHECKING:
    from rich.console import Console

    from metasched.model.result import Result

Subject = TypeVar("Subject")


def show_result(console: "Console", result: "Result") -> None:
    """Print a result's summary and its first schedule."""
    from metasched.report.terminal.result import print_result

    print_result(console, result)


def result_page(result: "Result") -> str:
    """The report of a result's first schedule."""
    from metasched.report.pages.result import result_page

    return result_page(result)


def write_result(result: "Result", path: Path) -> None:
    """Write a result, or the Gantt chart of its first schedule. Only JSON can say that there is none."""
    if not result.solutions and path.suffix.lower() != ".json":
        tell(f"warning: {path} was not written, because there is no schedule")
    elif path.suffix.lower() in CHART_SUFFIXES:
        from metasched import plots

        plots.save(plots.gantt(result), path)
    else:
        from metasched.formats import write

        write(result, path)


@dataclass(frozen=True)
class Output:
    """What the user asked for with `--json`, `-o` and `--report`.

    A view is called only when it is wanted, so it should import rich or matplotlib itself.
    """

    as_json: bool = False
    paths: tuple[Path, ...] = ()
    report: Path | None = None

    def finish(
        self,
        subject: Subject,
        *,
        data: Callable[[Subject], Any],
        show: Callable[["Console", Subject], None],
        page: Callable[[Subject], str] | None = None,
        write: Callable[[Subject, Path], None] | None = None,
        status: int = DONE,
    ) -> NoReturn:
        """End a command with any outcome. `-o FILE.json` gets `data`, and `write` takes the other suffixes."""
        from metasched.formats.files import write_atomically
        from metasched.formats.native.layout import json_text

        try:
            # JSON goes first and whole: it is quick to write, and all else can be made from it.
            with _ctrl_c_ignored():
                for path in filter(_is_json, self.paths):
                    write_atomically(path, json_text(data(subject)))
            for path in self.paths:
                if write and not _is_json(path):
                    write(subject, path)
            if page and self.report:
                write_atomically(self.report, page(subject))
        finally:
            with reader_may_leave():
                if self.as_json:
                    print(_in_ascii(json_text(data(subject))), end="")
                else:
                    from metasched.report.terminal.console import make_console

                    show(make_console(), subject)
        if page and self.report and not self.as_json:
            tell(f"The report is in {self.report}")
        raise click.exceptions.Exit(status)

    def finish_result(
        self,
        result: "Result",
        *,
        show: Callable[["Console", "Result"], None] = show_result,
        page: Callable[["Result"], str] = result_page,
        write: Callable[["Result", Path], None] = write_result,
    ) -> NoReturn:
        """End a searching command."""
        from metasched.formats import result_json

        status = INTERRUPTED if result.interrupted else DONE if result.solutions else FAILED
        self.finish(result, data=result_json, show=show, page=page, write=write, status=status)


def _is_json(path: Path) -> bool:
    return path.suffix.lower() == ".json"


def _in_ascii(json_text: str) -> str:
    """The same JSON, for a console of any encoding."""
    return re.sub(r"[^\x00-\x7e]+", lambda found: json.dumps(found[0])[1:-1], json_text)


@contextmanager
def _ctrl_c_ignored() -> Iterator[None]:
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    handler = signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)
