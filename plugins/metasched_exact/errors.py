"""Why a project does not get to CP-SAT."""

from metasched.plugin import InputError


class TooLargeError(InputError):
    """The project's constraint program would be too large to build or to solve."""

    def __init__(self, cause: str) -> None:
        super().__init__(f"this project is too large to solve exactly: {cause}; use larger units, or -a memetic")


class OutOfTimeError(Exception):
    """The run finished while its model was being built."""
