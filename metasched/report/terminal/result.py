"""A result in the terminal."""

from rich.console import Console

from metasched.model.result import Result


def print_result(console: Console, result: Result) -> None:
    """Print a result's summary."""
    console.print(result.summary())
