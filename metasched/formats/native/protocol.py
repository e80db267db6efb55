"""The continuous protocol: two modes stand for all the modes on the line between them."""

from collections.abc import Iterable
from dataclasses import fields

from metasched.formats.native.records import id_text
from metasched.formats.shared.draft import Record
from metasched.model.checks import Checks
from metasched.model.continuous import interpolated_modes
from metasched.model.numbers import DECIMALS
from metasched.model.parts import Mode
from metasched.model.size_limits import MOST_MODES

PROTOCOL_KEYS = ("protocol", "step")
PROTOCOLS = ("discrete", "continuous")

_INTERPOLATED = ("duration", "demands", "cost", "quality")


def expanded_modes(
    checks: Checks, modes: tuple[Mode, ...], protocol: str = "discrete", step: float | None = None
) -> tuple[Mode, ...]:
    """An activity's modes under its protocol; those given, where there is a fault."""
    if not checks.choice("protocol", protocol, PROTOCOLS):
        return modes
    if protocol == "discrete":
        if step is not None:
            checks.fail("step", "step needs the protocol continuous")
        return modes
    if len(modes) != 2:
        checks.fail("protocol", f"the continuous protocol needs two modes, normal and crash, not {len(modes)}")
        return modes
    step = 1 if step is None else step
    sound = [_can_blend(checks.within(f"mode {index + 1}", "modes", index), mode) for index, mode in enumerate(modes)]
    if not (_is_step(checks, step) and all(sound)):
        return modes
    normal, crash = modes
    if abs(normal.normal - crash.normal) > step * (MOST_MODES - 1):
        checks.fail("step", f"a step of {step} gives more than the limit of {MOST_MODES:,} modes; use a larger step")
        return modes
    return interpolated_modes(normal, crash, step)


def _is_step(checks: Checks, step: float) -> bool:
    return checks.time("step", step) and (step >= 10**-DECIMALS or checks.fail("step", "step must be above 0"))


def _can_blend(checks: Checks, mode: Mode) -> bool:
    before = len(checks.faults)
    for field in fields(Mode):
        if field.name not in _INTERPOLATED and getattr(mode, field.name) != field.default:
            checks.fail(field.name, f"{field.name} cannot be interpolated; remove it, or list each mode")
    checks.time("duration", mode.duration)
    checks.number("cost", mode.cost)
    checks.number("quality", mode.quality, 0)
    if checks.kind("demands", mode.demands, dict, "amounts by resource"):
        for id, amount in mode.demands.items():
            checks.amount(f"demands.{id}", amount)
    return len(checks.faults) == before


def check_links_to_continuous(activities: list[Record], links: Iterable[tuple[Checks, Record]]) -> None:
    """A lag for each pair of modes cannot cover the modes that are still to be made."""
    continuous = {str(id_text(each.get("id"))) for each in activities if each.get("protocol") == "continuous"}
    for checks, link in links if continuous else ():
        if any(str(id_text(link.get(end))) in continuous for end in ("from", "to")):
            for key in ("lag", "max_lag"):
                if isinstance(link.get(key), list):
                    checks.fail(key, f"a {key} matrix cannot be interpolated for a continuous activity; give a number")
