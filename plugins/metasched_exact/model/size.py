"""How large a project's program would be, known without loading CP-SAT."""

from metasched.plugin import Activity, Project
from metasched_exact.model.grid import Grid

MOST_CELLS = 100_000


def has_work(project: Project, activity: Activity) -> bool:
    """Whether an activity's rates are to be chosen, period by period."""
    return any(project.work_content(activity, mode) for mode in activity.modes)


def is_split(project: Project, activity: Activity) -> bool:
    """Whether an activity may be anything but one block."""
    return has_work(project, activity) or (activity.may_pause and any(mode.longest > 1 for mode in activity.modes))


def split_cells(project: Project, grid: Grid) -> int:
    """The variables that say how split activities work: by period, mode and resource, or one per piece."""
    cells = 0
    for activity in project.activities:
        if has_work(project, activity):
            latest = grid.end if activity.deadline is None else min(grid.end, grid.ticks(activity.deadline))
            rows = sum(1 + len(project.work_content(activity, mode)) for mode in activity.modes)
            cells += rows * max(0, latest - grid.ticks(activity.release))
        elif is_split(project, activity):
            cells += int(min(grid.end, max(mode.longest for mode in activity.modes)))
    return cells
