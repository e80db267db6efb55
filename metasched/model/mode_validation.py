"""The rules that make a mode well formed."""

from collections.abc import Collection, Mapping
from typing import get_args

from metasched.model.checks import Checks
from metasched.model.frozen import EMPTY
from metasched.model.numbers import exact
from metasched.model.parts import Activity, Distribution, Mode, Resource, SkillNeed
from metasched.model.size_limits import LARGEST_TIME, MOST_RESOURCES


def check_mode(
    checks: Checks, activity: Activity, mode: Mode, resources: Mapping[str, Resource], skills: Collection[str]
) -> None:
    """Record what is wrong with one mode. `skills` are those that any resource has."""
    before = len(checks.faults)
    _check_values(checks, mode)
    for key in ("demands", "work", "min_rate", "max_rate"):
        if (amounts := getattr(mode, key)) is not EMPTY:
            _check_amounts(checks, key, amounts, resources)
    if mode.skills != ():
        _check_needs(checks, mode, skills)
    if len(checks.faults) > before:
        return
    if mode.duration is None and not any(mode.work.values()):
        checks.fail("duration", "has no duration; give one, or give its work in category C or D")
        return
    _check_estimates(checks, mode)
    if mode.min_duration is not None or mode.max_duration is not None:
        _check_range(checks, mode)
    if activity.category in ("C", "D"):
        _check_work(checks, mode, resources)
        return
    for key in ("work", "min_rate", "max_rate"):
        if getattr(mode, key):
            checks.fail(key, f"{key} needs category C or D, but the activity is in {activity.category}")


def _check_values(checks: Checks, mode: Mode) -> None:
    if mode.duration is not None:
        checks.time("duration", mode.duration)
    checks.number("cost", mode.cost)
    if mode.name != "":
        checks.kind("name", mode.name, str, "text")
    if mode.distribution is not None:
        checks.choice("distribution", mode.distribution, get_args(Distribution))
    for key in ("quality", "crash_cost", "delay_saving"):
        checks.number(key, getattr(mode, key), 0)
    for key in ("optimistic", "pessimistic"):
        if (value := getattr(mode, key)) is not None:
            checks.number(key, value, 0)
    for key in ("min_duration", "max_duration"):
        if (value := getattr(mode, key)) is not None:
            checks.whole(key, value)


def _check_amounts(checks: Checks, key: str, amounts: Mapping[str, float], resources: Mapping[str, Resource]) -> None:
    if not checks.kind(key, amounts, dict, "amounts by resource"):
        return
    for id, amount in amounts.items():
        entry = f"{key}.{id}"
        if not checks.choice(entry, id, resources, "resource"):
            continue
        if key == "demands":
            checks.amount(entry, amount)
        elif not resources[id].renewable:
            checks.fail(entry, f"{key} is for renewable resources; put {id!r} under demands")
        else:
            checks.whole(entry, amount, least=1 if key == "max_rate" else 0)


def _check_needs(checks: Checks, mode: Mode, skills: Collection[str]) -> None:
    seen = set()
    for index, need in enumerate(mode.skills if checks.parts("skills", mode.skills, SkillNeed, MOST_RESOURCES) else ()):
        own = checks.within(f"need {index + 1}", "skills", index)
        for key, least in (("count", 1), ("level", 0)):
            if own.kind(key, getattr(need, key), int, "a whole number"):
                own.number(key, getattr(need, key), least, MOST_RESOURCES if key == "count" else LARGEST_TIME)
        if own.choice("skill", need.skill, skills):
            if need.skill in seen:
                own.fail("skill", f"the skill {need.skill!r} is needed twice; give one need, with a count")
            seen.add(need.skill)


def _check_estimates(checks: Checks, mode: Mode) -> None:
    order = "optimistic <= duration <= pessimistic must hold"
    if mode.duration is None and (mode.optimistic is not None or mode.pessimistic is not None):
        checks.fail("duration", "a three-point estimate needs a duration as its most likely value")
    elif mode.optimistic is not None and mode.optimistic > mode.normal:
        checks.fail("optimistic", f"optimistic {mode.optimistic} is above the duration {mode.normal}; {order}")
    elif mode.pessimistic is not None and mode.pessimistic < mode.normal:
        checks.fail("pessimistic", f"pessimistic {mode.pessimistic} is below the duration {mode.normal}; {order}")


def _check_range(checks: Checks, mode: Mode) -> None:
    if mode.shortest > mode.normal and mode.duration is not None:
        checks.fail("min_duration", f"min_duration {mode.shortest} is above the duration {mode.normal}")
    if mode.longest < mode.normal:
        checks.fail("max_duration", f"max_duration {mode.longest} is below the duration {mode.normal}")


def _check_work(checks: Checks, mode: Mode, resources: Mapping[str, Resource]) -> None:
    demands = {id: amount for id, amount in mode.demands.items() if amount and resources[id].renewable}
    for id, amount in demands.items():
        if mode.work and id not in mode.work:
            checks.fail("work", f"work lacks {id!r}, which the mode demands; give its work too")
        elif not mode.work and (exact(amount) * exact(mode.normal)).denominator != 1:
            checks.fail(f"demands.{id}", f"the work for {id!r} must be whole units; use a smaller unit")
    if (any(mode.work.values()) or (demands and mode.normal)) and mode.shortest != mode.longest:
        key = "min_duration" if mode.shortest < mode.normal else "max_duration"
        checks.fail(key, f"{key} needs category A or B; work content varies by min_rate and max_rate")
    for id, least in mode.min_rate.items():
        if least > mode.max_rate.get(id, least):
            checks.fail(f"min_rate.{id}", f"min_rate {least} of {id!r} is above its max_rate {mode.max_rate[id]}")
