"""The rule-based baseline."""

from dataclasses import dataclass
from typing import ClassVar

from metasched.plugin import ALL_FEATURES, Feature, Population, Run, parameter
from metasched.plugin.rules import ModeRule, PriorityRule, Recipe, Scheme, Seeder

_BATCH = 64
_ACTIVITIES_PER_BATCH = 8_000
# With no budget given, this many batches may be sampled in search of a first schedule.
_BATCHES_TO_FIND_ONE = 30


@dataclass(frozen=True)
class Rules:
    """An instant baseline: the best schedule of all mode and priority rules. With a budget, it samples around them."""

    modes: ModeRule | None = parameter(None, "the only mode rule to use")
    priority: PriorityRule | None = parameter(None, "the only priority rule to use")
    scheme: Scheme | None = parameter(None, "the only generation scheme to use")
    improve: bool = parameter(False, "add a backward and a forward pass to each schedule")

    supports: ClassVar[frozenset[Feature]] = ALL_FEATURES

    def optimise(self, run: Run) -> None:
        """Apply each recipe once, then sample while there is a budget or no schedule."""
        seeder = Seeder(run)
        recipes = seeder.recipes(self.modes, self.priority, self.scheme)
        batch = max(1, min(_BATCH, _ACTIVITIES_PER_BATCH // max(1, run.encoding.size)))
        if seeds := run.warm_start:
            run.evaluate(run.population(min(batch, len(seeds))), improve=self.improve)
        for first in range(0, len(recipes), batch):
            run.evaluate(seeder.apply(recipes[first : first + batch]), improve=self.improve)
            if run.finished:
                return
        if run.open_ended:
            self._sample_briefly(run, seeder, recipes, batch)
            return
        while not run.finished:
            run.evaluate(_samples(run, seeder, recipes, batch), improve=self.improve or not run.improvements)

    def _sample_briefly(self, run: Run, seeder: Seeder, recipes: list[Recipe], batch: int) -> None:
        """Go on only where the rules cannot answer: they found no schedule, or several plans are wanted."""
        if run.top is not None:
            run.evaluate(_samples(run, seeder, recipes, batch), improve=self.improve)
        for _ in range(_BATCHES_TO_FIND_ONE):
            if run.improvements or run.finished:
                return
            run.evaluate(_samples(run, seeder, recipes, batch), improve=True)


def _samples(run: Run, seeder: Seeder, recipes: list[Recipe], batch: int) -> Population:
    """A batch of samples. While none is feasible, some stray from the rules altogether."""
    if run.improvements:
        return seeder.sample(batch, recipes)
    return Population.join([seeder.sample(batch - batch // 4, recipes), run.operators.random(batch // 4)])
