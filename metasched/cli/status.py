"""The exit statuses."""

DONE = 0
FAILED = 1
"""No schedule was found, or a check failed."""
BAD_INPUT = 2
INTERRUPTED = 130


def search_status(found: object, interrupted: bool) -> int:
    """The status of a command that searched, by whether it found anything."""
    return INTERRUPTED if interrupted else DONE if found else FAILED
