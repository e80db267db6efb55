"""The serial generation scheme, period by period, for projects of fixed demands whose lags never bind backwards."""

from collections import Counter
from itertools import count

from metasched.model.parts import lag_between


def reference_times(project, order, modes):
    """Each activity's start and finish, for a list of positions and modes counted from 0."""
    used, times = Counter(), {}
    for position in order:
        activity = project.activities[position]
        mode = activity.modes[modes[position]]
        ready = activity.release
        for link in project.links:
            if link.successor == activity.id:
                before = project.positions[link.predecessor]
                ready = max(
                    ready, times[before][link.type[0] == "F"] + lag_between(link.lag, modes[before], modes[position])
                )
        demands = project.renewable_demands(mode)
        periods = _periods(project, used, demands, ready, mode.duration, activity.may_pause)
        used.update({(id, period): amount for id, amount in demands.items() for period in periods})
        times[position] = (periods[0], periods[-1] + 1) if periods else (ready, ready)
    return [times[position] for position in range(len(order))]


def _periods(project, used, demands, ready, duration, may_pause):
    periods = []
    for period in count(ready):
        if len(periods) == duration:
            break
        if all(
            used[id, period] + amount <= _capacity(project.renewables[id], period) for id, amount in demands.items()
        ):
            periods.append(period)
        elif not may_pause:
            periods = []
    return periods


def _capacity(resource, period):
    return next((w.capacity for w in resource.calendar if w.start <= period < w.finish), resource.capacity)
