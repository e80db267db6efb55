"""Runs the parallel scheme, and reads its schedule."""

from collections import defaultdict

from metasched.compiled.struct import zeros
from metasched.encoding.encoding import Encoding
from metasched.encoding.kernels.population import Population
from metasched.encoding.kernels.worker import NOBODY, Worker
from metasched.encoding.rules.links import Links
from metasched.encoding.rules.parallel import Dispatch, dispatch_row
from metasched.model.numbers import plain
from metasched.model.schedule import Schedule, ScheduledActivity, Segment
from metasched.model.totals import make_schedule


class Dispatcher:
    """The parallel scheme for one encoding."""

    def __init__(self, encoding: Encoding, worker: Worker, links: Links) -> None:
        self._encoding, self._worker = encoding, worker
        by_activity = ("unfinished", "waiting", "ready", "start", "finish", "owed", "sequence")
        arrays = {name: zeros(encoding.size) for name in by_activity}
        self._state = Dispatch(links=links, left=zeros(len(encoding.arrays.needs.amount)), **arrays)

    def dispatch(self, population: Population, row: int) -> bool:
        """Turn a row's order of priority into the order of its starts. Returns whether everything was placed."""
        return dispatch_row(self._worker, self._state, population, row)

    def schedule(self, population: Population, row: int) -> Schedule:
        """The schedule of the row that was just placed. It may break maximum lags, deadlines and limits."""
        encoding, project, genes = self._encoding, self._encoding.project, population.genes[row].tolist()
        numbers = [own[gene] for own, gene in zip(encoding.mode_numbers, genes)]
        segments, unit = self._segments(numbers), encoding.time_unit
        times = zip(self._state.start.tolist(), self._state.finish.tolist())
        entries = [
            ScheduledActivity(each.id, number, plain(start * unit), plain(finish * unit), segments.get(place, ()))
            for place, (each, number, (start, finish)) in enumerate(zip(project.activities, numbers, times))
            if self._worker.done[place]
        ]
        flexible = (link for link in project.links if link.flexible)
        dropped = [link.pair for link, kept in zip(flexible, genes[encoding.gene_slices["links"]]) if not kept]
        return make_schedule(project, entries, dropped)

    def _segments(self, numbers: list[int]) -> dict[int, tuple[Segment, ...]]:
        project, pieces = self._encoding.project, self._worker.pieces
        columns = (pieces.activity, pieces.start, pieces.length, pieces.resource, pieces.rate)
        spans: dict[int, dict[tuple[int, int], dict[str, float]]] = defaultdict(lambda: defaultdict(dict))
        for place, start, length, resource, rate in zip(*(column[: pieces.count].tolist() for column in columns)):
            mode = project.activities[place].modes[numbers[place] - 1]
            use = (
                project.renewable_demands(mode) if resource == NOBODY else {self._encoding.resource_ids[resource]: rate}
            )
            spans[place][start, start + length].update(use)
        segmented = (place for place in spans if project.activities[place].category != "A")
        return {place: _joined(spans[place]) for place in segmented}


def _joined(spans: dict[tuple[int, int], dict[str, float]]) -> tuple[Segment, ...]:
    joined: list[Segment] = []
    for (start, finish), use in spans.items():
        goes_on = joined and (joined[-1].finish, joined[-1].use) == (start, use)
        joined.append(Segment(joined.pop().start if goes_on else start, finish, use))
    return tuple(joined)
