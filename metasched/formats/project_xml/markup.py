"""XML text in which users' text stays text."""

from collections.abc import Mapping
from datetime import datetime, time
from html import escape

from metasched.formats.content.xml_text import fit_for_xml
from metasched.model.numbers import plain


def element(tag: str, *parts: str | Mapping[str, object]) -> str:
    """An element of fields, of which those that are None are left out, and of elements that are already text."""
    lines = []
    for part in parts:
        if isinstance(part, str):
            lines.append(part)
        else:
            lines += [f"<{name}>{_text(value)}</{name}>" for name, value in part.items() if value is not None]
    return f"<{tag}>" + "".join("\n" + line for line in lines).replace("\n", "\n\t") + f"\n</{tag}>"


def duration_text(seconds: int) -> str:
    """A duration as Project writes it."""
    return f"PT{seconds // 3600}H{seconds // 60 % 60}M{seconds % 60}S"


def _text(value: object) -> str:
    if isinstance(value, datetime | time):
        return value.isoformat(timespec="seconds")
    if isinstance(value, float):
        return f"{plain(value):.9f}".rstrip("0").removesuffix(".")
    if isinstance(value, int):
        return str(int(value))
    return escape(fit_for_xml(str(value)), quote=False).replace("\n", "&#10;").replace("\r", "&#13;")
