"""Why CP-SAT cannot take a project."""

from metasched.plugin import InputError


class TooLargeError(InputError):
    """The project's constraint program would be too large to build or to solve."""

    def __init__(self, cause: str) -> None:
        super().__init__(f"this project is too large to solve exactly: {cause}; use larger units, or -a memetic")
