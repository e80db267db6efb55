"""Writes a project domain matrix."""

from metasched.formats.matrix.layout import LIMIT_LABELS, Shape, label_of
from metasched.formats.notices import listed, warn
from metasched.formats.shared.losses import fixed_mode, warn_of_losses
from metasched.formats.shared.ordering import plain_links, precedence_order
from metasched.formats.sheets.sheet import Cell, Rows
from metasched.model.errors import InputError
from metasched.model.parts import Activity, Mode
from metasched.model.project import Project
from metasched.model.size_limits import MOST_CELLS

_HELD = ("name", "scoring", "renewable", "modes", "cost", "quality", "score")
_HELD_LIMITS = ("project deadline", "budget", "min_quality", "min_score")


def matrix_sheets(project: Project) -> dict[str, Rows]:
    """The matrix with its tasks in the order of their links, and the constraints that travel beside it."""
    modes = [mode for activity in project.activities for mode in activity.modes]
    most = max((len(activity.modes) for activity in project.activities), default=0)
    shape = Shape(most, len(project.renewables), any(mode.quality != 1 for mode in modes), len(project.stocks))
    if not modes or len(project.activities) * (len(project.activities) + len(shape.columns())) > MOST_CELLS:
        raise InputError(f"a matrix needs at least one activity, and holds at most {MOST_CELLS:,} cells")
    warn_of_losses(project, "a project domain matrix", (*_HELD, *_HELD_LIMITS))
    scores: dict[tuple[str, str], float] = {}
    for link in plain_links(project, "a project domain matrix"):
        scores[link.pair] = max(scores.get(link.pair, 0), link.score)
    tasks = precedence_order(project, scores)
    scores |= {(task.id, task.id): task.score for task in tasks}
    if unfit := [" -> ".join(dict.fromkeys(pair)) for pair, score in scores.items() if not 0 < score <= 1]:
        warn(f"in a matrix a score of 0 means absent, and one above 1 becomes 1: {listed(unfit)}")
    if padded := [task.id for task in tasks if len(task.modes) > 1 and _looks_like_padding(task.modes[-1])]:
        warn(f"in a matrix a last mode that takes nothing is padding, and will not be read back: {listed(padded)}")
    rows: list[list[Cell]] = [
        ["", *(f"a_{number + 1}" for number in range(len(tasks))), *map(label_of, shape.columns())]
    ]
    for task in tasks:
        logic = [min(1, scores.get((task.id, other.id), 0)) for other in tasks]
        rows.append([task.id, *logic, *_demands(project, task, shape)])
    return {"Matrix": rows, "Constraints": _constraints(project, shape)}


def _looks_like_padding(mode: Mode) -> bool:
    return not (mode.normal or mode.cost or any(mode.demands.values()) or mode.work)


def _demands(project: Project, task: Activity, shape: Shape) -> list[float]:
    modes = [fixed_mode(project, task, mode) for mode in task.modes] + [Mode(0, quality=0)] * shape.modes
    ids = {"r": list(project.renewables), "n": list(project.stocks)}
    values = []
    for letter, number, resource in shape.columns():
        mode = modes[number - 1]
        totals = {"t": mode.normal, "c": mode.cost, "q": mode.quality}
        values.append(mode.demands.get(ids[letter][resource - 1], 0) if resource else totals[letter])
    return values


def _constraints(project: Project, shape: Shape) -> Rows:
    rows: list[list[Cell]] = [["Name", project.name or None], ["w", shape.modes], ["Scoring", project.scoring]]
    rows.append(["Resources", *project.renewables, *project.stocks])
    rows.append(["CR", *(resource.capacity for resource in project.renewables.values())])
    rows.append(["CN", *(resource.capacity for resource in project.stocks.values())])
    rows += [[label, getattr(project.limits, key)] for label, key in LIMIT_LABELS.items()]
    return [row for row in rows if len(row) > 1 and row[1] is not None]
