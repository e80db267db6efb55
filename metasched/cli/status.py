"""The exit statuses."""

DONE = 0
FAILED = 1
"""No schedule was found, or a check failed."""
BAD_INPUT = 2
INTERRUPTED = 130
