"""A project in the native layout."""

from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from datetime import date
from typing import Any

from metasched.formats.native.calendar import span_text
from metasched.formats.native.project_reader import LINK_ENDS
from metasched.formats.native.records import FORMAT, whole_if_so
from metasched.formats.shared.draft import Record
from metasched.model.dates import WEEKDAYS
from metasched.model.project import Project

_ORDER = (
    "name",
    "start_date",
    "workdays",
    "holidays",
    "working_hours",
    "scoring",
    "costs",
    "limits",
    "resources",
    "activities",
    "links",
)


def project_json(project: Project) -> Record:
    """The content of a project file. Keys at their default are left out."""
    data = {"name": project.name, **jsonable(project)}
    if "workdays" in data:
        data["workdays"] = [WEEKDAYS[day][:3] for day in project.workdays]
    if "working_hours" in data:
        data["working_hours"] = [span_text(span) for span in project.working_hours]
    return {"format": FORMAT} | {key: data[key] for key in _ORDER if key in data} | data


def jsonable(value: Any) -> Any:
    """A value as plain JSON data. A dataclass becomes a record without its defaults."""
    if value is None or type(value) in (str, int, bool):
        return value
    if isinstance(value, Mapping):
        return {key: jsonable(member) for key, member in value.items()}
    if isinstance(value, list | tuple):
        return [jsonable(member) for member in value]
    if is_dataclass(value):
        given = [field.name for field in fields(value) if getattr(value, field.name) != field.default]
        given.sort(key=lambda name: name == "modes")
        return {LINK_ENDS.get(name, name): jsonable(getattr(value, name)) for name in given}
    if isinstance(value, date):
        return value.isoformat()
    if hasattr(value, "tolist"):  # numpy's arrays and numbers
        return jsonable(value.tolist())
    return value if isinstance(value, str) else whole_if_so(float(value))
