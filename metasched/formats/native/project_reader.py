"""Makes a validated project of the native layout. Every format's reader ends here."""

from collections.abc import Iterable, Iterator
from dataclasses import fields
from typing import Any, TypeVar

from metasched.formats.native.calendar import read_calendar, with_span, with_times
from metasched.formats.native.protocol import PROTOCOL_KEYS, check_links_to_continuous, expanded_modes
from metasched.formats.native.records import (
    has_keys,
    id_text,
    known_values,
    list_in,
    records_in,
    refuse_other_formats,
    table_in,
    whole_if_so,
)
from metasched.formats.notices import warn
from metasched.formats.shared.draft import Draft, Record, located
from metasched.model.checks import Checks
from metasched.model.errors import Fault, InputError
from metasched.model.outline import OutlineRow
from metasched.model.parts import (
    Activity,
    Actuals,
    Assignment,
    Baseline,
    Break,
    Calendar,
    Costs,
    Limits,
    Link,
    Mode,
    Resource,
    Risk,
    SkillNeed,
    Subproject,
    Window,
)
from metasched.model.project import Project

Placed = TypeVar("Placed")
FILE_KEYS = {"predecessor": "from", "successor": "to", "status_time": "status_date"}
"""The fields that have another name in a file."""
_KINDS = (Project, Resource, Window, Activity, Mode, Link, Costs, Limits, OutlineRow, Calendar, Break, Subproject)
KEYS: dict[type, tuple[str, ...]] = {
    kind: tuple(FILE_KEYS.get(field.name, field.name) for field in fields(kind) if field.compare)
    for kind in (*_KINDS, SkillNeed, Assignment, Actuals, Baseline, Risk)
}
KEYS[Project] += ("format", "$schema")
KEYS[Activity] += PROTOCOL_KEYS
_IDS = {"id", "name", "from", "to", "working_time", "subproject", "skill", "resource"}
_REQUIRED = ("duration", "modes")


def build_project(draft: Draft) -> Project:
    """The project, or an `InputError` with the faults of the reader, of the layout and of the model together."""
    refuse_other_formats(draft.data)
    if "solutions" in draft.data and "activities" not in draft.data:
        raise InputError("this is a result file; name the project that was solved")
    checks = Checks([])
    arguments = _project_arguments(checks, draft.data)
    faults = checks.faults
    try:
        project = Project(**arguments, reading=tuple(draft.reading), source=draft.source)
    except InputError as error:
        faults += _not_explained(error.faults, [*draft.faults, *faults])
    if draft.faults or faults:
        raise InputError([*draft.faults, *(located(fault, draft.locate) for fault in faults)])
    return project


def _not_explained(faults: tuple[Fault, ...], earlier: list[Fault]) -> list[Fault]:
    """The model's faults, but for those that only follow from an earlier one in the same part."""
    explained = {fault.path for fault in earlier if fault.path}
    explained |= {(*fault.path[:-1], key) for fault in earlier if "unknown key" in fault.cause for key in _REQUIRED}
    return [fault for fault in faults if not any(fault.path[:end] in explained for end in range(len(fault.path) + 1))]


def _project_arguments(checks: Checks, data: Record) -> Record:
    values = known_values(checks, data, KEYS[Project])
    if "activities" not in values:
        checks.fail("", "the project lacks activities; list them, each with an id and modes")
    activities = list(records_in(checks, values, "activities", "activity"))
    links = list(records_in(checks, values, "links", "link"))
    check_links_to_continuous([record for _, record in activities], links)
    calendar = read_calendar(checks, values)
    if calendar["holidays"] and "start_date" not in calendar:
        warn("the holidays have no effect, because the project has no start date")
    costs, limits = (
        known_values(checks.within(key, key), table_in(checks, values, key), KEYS[kind])
        for key, kind in (("costs", Costs), ("limits", Limits))
    )
    return {
        **{key: values[key] for key in ("name", "scoring", "out_of_sequence", "currency") if key in values},
        **calendar,
        "status_time": with_times(checks, {"status_date": values.get("status_date")}, calendar)["status_date"],
        "approximations": list_in(checks, values, "approximations"),
        "calendars": [_calendar(*each, calendar) for each in records_in(checks, values, "calendars", "calendar")],
        "subprojects": [
            _subproject(*each, calendar) for each in records_in(checks, values, "subprojects", "subproject")
        ],
        "risks": [_risk(*each) for each in records_in(checks, values, "risks", "risk")],
        "resources": [_resource(*each, calendar) for each in records_in(checks, values, "resources", "resource")],
        "activities": [_activity(own, with_times(own, record, calendar), calendar) for own, record in activities],
        "links": [_link(*each) for each in links],
        "costs": Costs(**costs),
        "limits": Limits(**with_times(checks.within("limits", "limits"), limits, calendar)),
        "outline": [_outline_row(*each) for each in records_in(checks, values, "outline", "outline row")],
    }


def _complete(checks: Checks, record: Record, kind: type, *required: str) -> Record:
    """A part's values. What it lacks is a fault, and is stood in for so that the parts after it keep their places."""
    values = known_values(checks, record, KEYS[kind])
    for key, value in values.items():
        if key in _IDS and not isinstance(value, str):
            values[key] = id_text(value)
    for key in required:
        if key not in values:
            has_keys(checks, values, *required)
            return dict.fromkeys(required, "") | values
    return values


def _spans(listed: Iterable[tuple[Checks, Record]], calendar: Record) -> Iterator[tuple[Checks, Record]]:
    """Breaks or windows with their dates as times, without those that fall on days which time does not count."""
    return ((own, timed) for own, record in listed if (timed := with_span(own, record, calendar)) is not None)


def _calendar(checks: Checks, record: Record, calendar: Record) -> Calendar:
    values = _complete(checks, record, Calendar, "id")
    breaks = _spans(records_in(checks, values, "breaks", "break"), calendar)
    return Calendar(values["id"], tuple(Break(**_complete(*each, Break, "start", "finish")) for each in breaks))


def _subproject(checks: Checks, record: Record, calendar: Record) -> Subproject:
    return Subproject(**_complete(checks, with_times(checks, record, calendar), Subproject, "id"))


def _risk(checks: Checks, record: Record) -> Risk:
    values = _complete(checks, record, Risk, "id", "probability")
    values.update(activities=[id_text(id) for id in list_in(checks, values, "activities")])
    return Risk(**values)


def assignments_in(checks: Checks, record: Record) -> tuple[Assignment, ...]:
    """The assignments that a record lists."""
    listed = records_in(checks, record, "assignments", "assignment")
    return tuple(Assignment(**_complete(*each, Assignment, "skill", "resource")) for each in listed)


def placing(checks: Checks, record: Record, kind: type[Placed]) -> Placed:
    """An activity's actuals or its baseline."""
    values = _complete(checks, record, kind, "start", *["finish"] * (kind is Baseline))
    values.update(assignments=assignments_in(checks, values))
    return kind(**values)


def _resource(checks: Checks, record: Record, calendar: Record) -> Resource:
    values = _complete(checks, record, Resource, "id", "capacity")
    listed = _spans(records_in(checks, values, "calendar", "calendar window"), calendar)
    windows = [Window(**_complete(own, window, Window, *KEYS[Window])) for own, window in listed]
    skills = {skill: whole_if_so(level) for skill, level in table_in(checks, values, "skills").items()}
    values.update(calendar=windows, skills=skills)
    return Resource(**values)


def _activity(checks: Checks, record: Record, calendar: Record) -> Activity:
    values = _complete(checks, record, Activity, "id")
    modes = tuple(_mode(*each) for each in records_in(checks, values, "modes", "mode"))
    if protocol := {key: values.pop(key) for key in PROTOCOL_KEYS if key in values}:
        modes = expanded_modes(checks, modes, **protocol)
    for key, kind in (("actuals", Actuals), ("baseline", Baseline)):
        if key in values:
            own = checks.within(key, key)
            values[key] = placing(own, with_times(own, table_in(checks, values, key), calendar), kind)
    values.update(modes=modes)
    return Activity(**values)


def _mode(checks: Checks, record: Record) -> Mode:
    values = known_values(checks, record, KEYS[Mode])
    for key, value in values.items():
        if isinstance(value, dict):
            values[key] = {id: whole_if_so(amount) for id, amount in value.items()}
    if "name" in values:
        values["name"] = id_text(values["name"])
    if "skills" in values:
        needs = records_in(checks, values, "skills", "need")
        values["skills"] = [SkillNeed(**_complete(*each, SkillNeed, "skill")) for each in needs]
    return Mode(**values)


def _link(checks: Checks, record: Record) -> Link:
    values: dict[str, Any] = _complete(checks, record, Link, "from", "to")
    return Link(values.pop("from"), values.pop("to"), **values)


def _outline_row(checks: Checks, record: Record) -> OutlineRow:
    return OutlineRow(**_complete(checks, record, OutlineRow, "id"))
