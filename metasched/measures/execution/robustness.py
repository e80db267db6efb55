"""Slack and robustness (equation 9 of Chen, Liang and Padilla, 2016) of schedules and genomes."""

import numpy as np

from metasched.compiled.struct import Reals
from metasched.measures.execution.arrays import Network
from metasched.measures.execution.networks import Networks
from metasched.measures.execution.slack import Slacks, measure_robustness
from metasched.model.numbers import plain
from metasched.model.schedule import Schedule


def robustness_of(network: Network, frac: float) -> Reals:
    """The robustness of each plan, in a network that was made with closures."""
    return _measure(network, frac)[0]


def slack_of(networks: Networks, schedule: Schedule) -> dict[str, float]:
    """By how much each activity can be late without a later finish, a broken lag or a missed deadline."""
    slack = _measure(networks.of_schedules([schedule]), 0)[1].slack / networks.per_period
    return {entry.id: plain(slack[networks.project.positions[entry.id]].item()) for entry in schedule.activities}


def _measure(network: Network, frac: float) -> tuple[Reals, Slacks]:
    activities = network.frame.activities
    slacks = Slacks(
        latest=np.empty(network.plans.pieces),
        **{name: np.empty(activities) for name in ("slack", "worked", "effort")},
        **{name: np.empty(activities, np.int64) for name in ("successors", "counted_for")},
    )
    values = np.empty(network.plans.count)
    measure_robustness(network, slacks, float(frac), values)
    return values, slacks
