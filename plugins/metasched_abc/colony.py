"""The food sources, and the three phases that work on them."""

import numpy as np
from numpy.typing import NDArray

from metasched.plugin import Population, Run
from metasched.plugin.rules import Seeder
from metasched_abc.habits import Habits
from metasched_abc.moves import Flights, fly, follow_prices, repertoire
from metasched_abc.taste import Taste


class Colony:
    """Each phase evaluates its visits as one population, so that it runs on all threads."""

    def __init__(self, run: Run, habits: Habits) -> None:
        self._run, self._habits = run, habits
        self._seeder = Seeder(run)
        self._worker = run.worker(priced=bool(habits.priced))
        moves = repertoire(self._worker, habits.weights)
        visits = {name: np.zeros(habits.population) for name in ("source", "partner")}
        self._flights = Flights(moves=moves, choices=len(moves), further=habits.further, **visits)
        self._neighbours = run.encoding.population(habits.population)
        self._taste = Taste(run, habits.population)
        seeds = min(len(run.warm_start), habits.population)
        self._sources = Population.join([run.population(seeds), self._discover(habits.population - seeds, 1)])
        run.evaluate(self._sources, improve=habits.improve)
        self._limit = habits.limit or 2 * run.encoding.size
        self._failures = np.zeros(habits.population, np.int64)

    def send_employed(self) -> None:
        """One bee visits each source."""
        self._visit(np.arange(len(self._sources)))

    def send_onlookers(self) -> None:
        """As many bees again visit sources in proportion to their nectar."""
        self._visit(self._by_nectar(len(self._sources)))

    def send_scouts(self) -> None:
        """Replace each exhausted source, by rule or at random."""
        exhausted = np.flatnonzero(self._failures >= self._limit)
        if not len(exhausted):
            return
        found = self._discover(len(exhausted), 0.5)
        self._run.evaluate(found, improve=self._habits.improve)
        self._sources[exhausted] = found
        self._failures[exhausted] = 0

    def _discover(self, count: int, by_rule: float) -> Population:
        """New sources. Of those that do not follow the prices of the modes, a share comes by rule."""
        run = self._run
        share = self._habits.priced if run.encoding.arrays.guide.ready else 0
        priced = run.encoding.population(run.random.binomial(count, share))
        follow_prices(self._worker, priced)
        ruled = self._seeder.sample(run.random.binomial(count - len(priced), by_rule))
        return Population.join([ruled, priced, run.operators.random(count - len(priced) - len(ruled))])

    def _by_nectar(self, count: int) -> NDArray[np.int64]:
        nectar = self._taste.nectar(self._sources)
        return self._run.random.choice(len(nectar), count, p=nectar / nectar.sum())

    def _visit(self, rows: NDArray[np.int64]) -> None:
        """Try a neighbour of each of these sources, and move to the best one that is no worse."""
        run, sources, neighbours = self._run, self._sources, self._neighbours
        shares = run.random.random(len(rows)) < self._habits.sharing
        self._flights.source, self._flights.partner = rows, np.where(shares, self._by_nectar(len(rows)), rows)
        fly(self._worker, sources, self._flights, neighbours)
        run.evaluate(neighbours, improve=self._habits.improve)
        old, new = self._taste.compare(sources, neighbours, rows)
        np.add.at(self._failures, rows, 1)
        self._failures[rows[new < old]] = 0
        # Of several visits to one source, the best is written last.
        accepted = [visit for visit in np.argsort(-new, kind="stable") if new[visit] <= old[visit]]
        last = dict(zip(rows[accepted].tolist(), accepted))
        if last:
            sources[list(last)] = neighbours[list(last.values())]
