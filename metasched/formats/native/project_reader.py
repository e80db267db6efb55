"""Makes a validated project of the native layout. Every format's reader ends here."""

from dataclasses import fields
from typing import Any

from metasched.formats.native.calendar import read_calendar, with_times
from metasched.formats.native.protocol import PROTOCOL_KEYS, check_links_to_continuous, expanded_modes
from metasched.formats.native.records import (
    has_keys,
    id_text,
    known_values,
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
from metasched.model.parts import Activity, Costs, Limits, Link, Mode, Resource, Window
from metasched.model.project import Project

LINK_ENDS = {"predecessor": "from", "successor": "to"}
KEYS: dict[type, tuple[str, ...]] = {
    kind: tuple(LINK_ENDS.get(field.name, field.name) for field in fields(kind))
    for kind in (Project, Resource, Window, Activity, Mode, Link, Costs, Limits, OutlineRow)
}
KEYS[Project] += ("format", "$schema")
KEYS[Activity] += PROTOCOL_KEYS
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
        project = Project(**arguments)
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
        **{key: values[key] for key in ("name", "scoring") if key in values},
        **calendar,
        "resources": [_resource(*each) for each in records_in(checks, values, "resources", "resource")],
        "activities": [_activity(own, with_times(own, record, calendar)) for own, record in activities],
        "links": [_link(*each) for each in links],
        "costs": Costs(**costs),
        "limits": Limits(**with_times(checks.within("limits", "limits"), limits, calendar)),
        "outline": [_outline_row(*each) for each in records_in(checks, values, "outline", "outline row")],
    }


def _complete(checks: Checks, record: Record, kind: type, *required: str) -> Record:
    """A part's values. What it lacks is a fault, and is stood in for so that the parts after it keep their places."""
    values = known_values(checks, record, KEYS[kind])
    has_keys(checks, values, *required)
    return dict.fromkeys(required, "") | values


def _resource(checks: Checks, record: Record) -> Resource:
    values = _complete(checks, record, Resource, "id", "capacity")
    windows = records_in(checks, values, "calendar", "calendar window")
    calendar = [Window(**_complete(own, window, Window, *KEYS[Window])) for own, window in windows]
    values.update(id=id_text(values["id"]), calendar=calendar)
    return Resource(**values)


def _activity(checks: Checks, record: Record) -> Activity:
    values = _complete(checks, record, Activity, "id")
    modes = tuple(_mode(*each) for each in records_in(checks, values, "modes", "mode"))
    if protocol := {key: values.pop(key) for key in PROTOCOL_KEYS if key in values}:
        modes = expanded_modes(checks, modes, **protocol)
    values.update(id=id_text(values["id"]), name=id_text(values.get("name", "")), modes=modes)
    return Activity(**values)


def _mode(checks: Checks, record: Record) -> Mode:
    values = known_values(checks, record, KEYS[Mode])
    for key, value in values.items():
        if isinstance(value, dict):
            values[key] = {id: whole_if_so(amount) for id, amount in value.items()}
    return Mode(**values)


def _link(checks: Checks, record: Record) -> Link:
    values: dict[str, Any] = _complete(checks, record, Link, "from", "to")
    return Link(id_text(values.pop("from")), id_text(values.pop("to")), **values)


def _outline_row(checks: Checks, record: Record) -> OutlineRow:
    values = _complete(checks, record, OutlineRow, "id")
    return OutlineRow(**values | {"id": id_text(values["id"])})
