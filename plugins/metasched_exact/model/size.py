"""How large a project's program would be, known without loading CP-SAT."""

from metasched.plugin import Activity, Project
from metasched_exact.model.grid import Grid

MOST_CELLS = 200_000


def is_split(project: Project, activity: Activity) -> bool:
    """Whether an activity is planned period by period."""
    return any(
        project.work_content(activity, mode) or (activity.may_pause and mode.longest > 1) for mode in activity.modes
    )


def split_cells(project: Project, grid: Grid) -> int:
    """The variables that say how split activities work: one per period and mode, and per resource with work."""
    cells = 0
    for activity in project.activities:
        if is_split(project, activity):
            latest = grid.end if activity.deadline is None else min(grid.end, grid.ticks(activity.deadline))
            rows = sum(1 + len(project.work_content(activity, mode)) for mode in activity.modes)
            cells += rows * max(0, latest - grid.ticks(activity.release))
    return cells
