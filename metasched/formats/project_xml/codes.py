"""The numbers by which Project XML names things."""

from enum import IntEnum

NAMESPACE = "http://schemas.microsoft.com/project"
LINK_TYPES = ("FF", "FS", "SF", "SS")
MATERIAL, WORK, COST = range(3)
"""The types of resource."""
CENTS = 100
"""Costs are stored in hundredths, but rates in whole units for each hour."""
LAG_STEPS_IN_MINUTE = 10
DAYS_FORMAT = 7
ELAPSED_FORMATS = (4, 6, 8, 10, 12, 20, 36, 38, 40, 42, 44, 52)
PERCENT_FORMATS = (19, 20, 51, 52)
FIRST_MOMENT, LAST_MOMENT = "1984-01-01T00:00:00", "2049-12-31T23:59:00"
"""These stand for an open end."""


class Constraint(IntEnum):
    """A task's type of constraint."""

    AS_SOON_AS_POSSIBLE = 0
    AS_LATE_AS_POSSIBLE = 1
    MUST_START_ON = 2
    MUST_FINISH_ON = 3
    START_NO_EARLIER_THAN = 4
    START_NO_LATER_THAN = 5
    FINISH_NO_EARLIER_THAN = 6
    FINISH_NO_LATER_THAN = 7
