"""The bee colony optimiser."""

from dataclasses import dataclass, replace
from itertools import count
from typing import ClassVar, Literal

from metasched.plugin import ALL_FEATURES, Feature, Run, parameter
from metasched_abc.habits import PRESETS, Habits

# A smaller budget could run out within the first improved schedule.
_LEAST_TO_IMPROVE = 50


@dataclass(frozen=True)
class BeeColony:
    """A discrete artificial bee colony: bees search around food sources, and scouts replace the exhausted ones."""

    preset: Literal["default", "paper"] = parameter("default", "the values of the parameters that are not set")
    population: int | None = parameter(None, "food sources (default 20, paper 30)", least=2, most=100_000)
    limit: int | None = parameter(None, "failed visits that end a source (default 2 per activity, paper 5)", least=1)
    cycles: int | None = parameter(None, "the most cycles (default no limit, paper 20)", least=1)
    improve: bool | None = parameter(None, "add a backward and a forward pass to each visit (default yes, paper no)")

    supports: ClassVar[frozenset[Feature]] = ALL_FEATURES
    imports: ClassVar[tuple[str, ...]] = ("metasched_abc.colony",)

    @property
    def _habits(self) -> Habits:
        """The preset, with the parameters that are set."""
        given = {name: getattr(self, name) for name in ("population", "limit", "cycles", "improve")}
        return replace(PRESETS[self.preset], **{name: value for name, value in given.items() if value is not None})

    def optimise(self, run: Run) -> None:
        """Run the three phases until the cycles or the budget are spent."""
        from metasched_abc.colony import Colony

        habits = self._habits
        if run.schedules_left is not None and run.schedules_left < _LEAST_TO_IMPROVE:
            habits = replace(habits, improve=False, priced=0)
        colony = Colony(run, habits)
        for _ in count() if habits.cycles is None else range(habits.cycles):
            for phase in (colony.send_employed, colony.send_onlookers, colony.send_scouts):
                if run.finished:
                    return
                phase()
