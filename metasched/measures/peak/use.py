"""The peak use of every renewable resource, for whole populations."""

import threading
from weakref import WeakKeyDictionary

import numpy as np

from metasched.compiled.struct import RealRows, zeros
from metasched.encoding.encoding import Encoding, GivenSchedule
from metasched.encoding.kernels.batches import evaluate_rows
from metasched.encoding.kernels.population import Population
from metasched.measures.peak.sweep import Peaks, Sweep, peaks_of_pieces, peaks_of_rows
from metasched.model.numbers import exact
from metasched.model.units import resource_units
from metasched.model.usage import load_profiles


class _Gauge:
    """The tables and the memory for one encoding."""

    def __init__(self, encoding: Encoding) -> None:
        project, units = encoding.project, resource_units(encoding.project)
        demands = [
            activity.modes[number - 1].demands
            for activity, numbers in zip(project.activities, encoding.mode_numbers)
            for number in numbers
        ]
        amounts = [*demands, *({id: 1} for id in encoding.resource_ids)]
        uses = [[exact(each.get(id, 0)) // units[id] for id in project.renewables] for each in amounts]
        self._units = np.array([float(units[id]) for id in project.renewables])
        self._in_pieces = any(activity.category != "A" for activity in project.activities)
        self._worker = encoding.worker(0)
        self._lock = threading.Lock()
        self._sweep = Sweep(
            resources=len(self._units),
            modes=len(demands),
            uses=uses,
            load=zeros(len(self._units)),
            events=zeros((2 * max(encoding.size, len(self._worker.pieces.start)), 3)),
        )

    def peaks(self, population: Population) -> RealRows:
        peaks = Peaks(units=zeros((len(population), len(self._units))))
        with self._lock:
            if self._in_pieces:
                # A population holds no pauses or rates, so each row is decoded again.
                copies = population.copy()
                for row in range(len(copies)):
                    evaluate_rows(self._worker, copies, row, row + 1, False, 0)
                    peaks_of_pieces(self._sweep, self._worker, peaks, row)
            else:
                peaks_of_rows(self._sweep, self._worker, population, peaks)
        amounts: RealRows = peaks.units * self._units
        return amounts


_GAUGES: WeakKeyDictionary[Encoding, _Gauge] = WeakKeyDictionary()


def peak_use(encoding: Encoding, population: Population) -> RealRows:
    """For feasible rows, the peak of each of `project.renewables`, in the file's units."""
    if isinstance(population, GivenSchedule):
        profiles = load_profiles(encoding.project, population.schedule.activities)
        return np.array([[max(step.load for step in steps) for steps in profiles.values()]], float)
    encoding.check_shape(population)
    if encoding not in _GAUGES:
        _GAUGES[encoding] = _Gauge(encoding)
    return _GAUGES[encoding].peaks(population)
