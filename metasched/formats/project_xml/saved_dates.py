"""Compares a plan as it was read with the dates that it was saved with, so that no difference goes unsaid."""

from collections.abc import Sequence

from metasched.formats.notices import Notices
from metasched.formats.project_xml.clock import Clock
from metasched.formats.project_xml.deadlines import clashing
from metasched.formats.project_xml.earliest import earliest_starts
from metasched.formats.project_xml.tasks import Task
from metasched.formats.shared.draft import Record
from metasched.model.numbers import Exact, exact

_MOVED = (
    "the saved dates are not the earliest that links and constraints allow; the cause is one of the other warnings, "
    "levelling, a split or a task moved by hand"
)
_OTHER_SIDE_OF_NIGHT = (
    "a start saved at the very end of a working day, or a finish at its very beginning, as start-to-finish links "
    "and milestones give, is dated on the other side of that night"
)


def reconcile(tasks: Sequence[Task], data: Record, clock: Clock, notices: Notices) -> None:
    """Name the tasks whose dates will differ, and drop the deadlines that are out of reach."""
    activities, links = data["activities"], data["links"]
    by_id = {activity["id"]: activity for activity in activities}
    durations = {id: activity["modes"][0]["duration"] for id, activity in by_id.items()}
    ends = [(link["from"], link["to"], link.get("type", "FS"), link.get("lag", 0)) for link in links]
    starts = earliest_starts({id: activity.get("release", 0) for id, activity in by_id.items()}, durations, ends)
    if starts is None:
        return
    for task in tasks:
        activity, start = by_id[task.id], starts[task.id]
        finish = start + exact(task.duration)
        if "deadline" in activity and finish > exact(activity["deadline"]):
            del activity["deadline"]
            notices.add(
                "a deadline or a constraint that cannot be met even with ample resources is dropped", task.label
            )
        if remark := _difference(task, start, finish, activity.get("release", 0), clock):
            notices.add(remark, task.label)
    clashes = set(clashing(activities, data["resources"], starts))
    for task in tasks:
        if task.id in clashes and not task.is_held_to_a_finish:
            del by_id[task.id]["deadline"]
            notices.add("deadlines that cannot be met together, for want of a resource, are dropped", task.label)


def _difference(task: Task, start: Exact, finish: Exact, release: float, clock: Clock) -> str:
    if not (task.start and task.finish):
        return ""
    if clock.seconds(max(abs(clock.time(task.start) - start), abs(clock.time(task.finish) - finish))) > 30:
        return _MOVED
    first = clock.moment(start, at_end=start == finish and start != exact(release)).date()
    last = clock.moment(finish, at_end=True).date() if start < finish else first
    return _OTHER_SIDE_OF_NIGHT if (first, last) != (task.start.date(), task.finish.date()) else ""
