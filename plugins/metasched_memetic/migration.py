"""One epoch of some islands, which pass members round in a ring."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor

from metasched.plugin import Run
from metasched.plugin.kernels import IntRows, Worker
from metasched_memetic.breeding import evolve
from metasched_memetic.island import Island

_MIGRANTS = 2


class IslandRing:
    """Islands with a worker each, and about how many schedules each may spend."""

    def __init__(self, run: Run, workers: list[Worker], islands: list[Island], schedules: float) -> None:
        self._run, self._workers, self._islands = run, workers, islands
        self._steps = schedules * run.encoding.size
        self._bound_for: dict[int, tuple[IntRows, IntRows]] = {}
        """The lists and genes that wait for an island to finish its slice."""
        self._ended = False

    def evolve(self, seeds: int) -> None:
        """Begin with up to so many of the run's schedules, and breed until the epoch or the run is finished."""
        everyone = range(len(self._islands))
        self._take_in_best(everyone, seeds)
        if self._run.schedules_left is not None or len(everyone) == 1:
            # Islands that keep in step share out the schedules exactly, and alike on any number of threads.
            self._evolve_in_step(everyone)
            return
        # A thread that waits for another gives up its core, and on a busy machine gets it back late.
        with ThreadPoolExecutor(len(everyone) - 1, "metasched-island") as pool:
            try:
                others = [pool.submit(self._evolve_in_step, [number]) for number in everyone[1:]]
                for other in others:
                    other.add_done_callback(self._end)
                self._evolve_in_step([0])
            finally:
                self._end()
        for other in others:
            other.result()

    def _end(self, *_: object) -> None:
        self._ended = True

    def _evolve_in_step(self, numbers: Sequence[int]) -> None:
        run = self._run
        workers, islands = [self._workers[each] for each in numbers], [self._islands[each] for each in numbers]
        began, steps, progress, known = run.share_spent, 0, 0.0, run.submissions
        while not self._ended:
            for island in islands:
                island.radius = island.first_radius * (1 - progress) ** 2
            run.advance(evolve, workers, islands)
            steps += workers[0].steps
            progress = max(steps / self._steps, (run.share_spent - began) / max(1e-9, 1 - began))
            if run.finished or progress >= 1:
                self._end()
            elif run.submissions > known:
                known = run.submissions
                self._take_in_best(numbers, 1)
            elif len(self._islands) > 1:
                self._migrate(numbers)

    def _take_in_best(self, numbers: Sequence[int], count: int) -> None:
        if count and (schedules := self._run.warm_start[:count]):
            genomes = self._run.encoding.encode(schedules)
            for number in numbers:
                _deliver(self._islands[number], genomes.order, genomes.genes)

    def _migrate(self, numbers: Sequence[int]) -> None:
        """Send each island's best member, and others at random, to the next."""
        for number in numbers:
            if not (source := self._islands[number]).founders:
                rows = self._run.random.integers(source.size, size=_MIGRANTS)
                rows[0] = source.members.fitness.argmin()
                following = (number + 1) % len(self._islands)
                self._bound_for[following] = source.members.order[rows], source.members.genes[rows]
        for number in numbers:
            if not self._islands[number].arrivals and (migrants := self._bound_for.pop(number, None)):
                _deliver(self._islands[number], *migrants)


def _deliver(island: Island, order: IntRows, genes: IntRows) -> None:
    island.inbox.order[: len(order)], island.inbox.genes[: len(order)] = order, genes
    island.arrivals = len(order)
