"""Keeps the modes within the stocks."""

from metasched.compiled.jit import inline, kernel
from metasched.compiled.random import below
from metasched.compiled.struct import Ints, Reals
from metasched.encoding.kernels.arrays import Stocks
from metasched.encoding.kernels.genes import is_done
from metasched.encoding.kernels.worker import Worker

_TRIES_PER_ACTIVITY = 6


@kernel
def count_stocks(worker: Worker, genes: Ints) -> float:
    """Set `worker.spent`, and return the weighted excess."""
    arrays, stocks = worker.arrays, worker.arrays.stocks
    excess = 0.0
    for stock in range(stocks.count):
        spent = 0.0
        for activity in range(arrays.size):
            if not arrays.flexible or is_done(arrays, genes, activity):
                spent += stocks.use[arrays.modes.first[activity] + genes[activity]][stock]
        worker.spent[stock] = spent
        excess += stocks.weight[stock] * max(0.0, spent - stocks.limit[stock])
    return excess


@inline
def excess_after(stocks: Stocks, spent: Reals, old: int, new: int) -> float:
    """The weighted excess if one mode replaced another."""
    excess = 0.0
    for stock in range(stocks.count):
        over = spent[stock] + (stocks.use[new][stock] - stocks.use[old][stock]) - stocks.limit[stock]
        excess += stocks.weight[stock] * max(0.0, over)
    return excess


@inline
def switch_mode(worker: Worker, genes: Ints, activity: int, new: int) -> None:
    """Give an activity that is done another mode, and keep `worker.spent` true."""
    stocks, first = worker.arrays.stocks, worker.arrays.modes.first[activity]
    for stock in range(stocks.count):
        worker.spent[stock] += stocks.use[new][stock] - stocks.use[first + genes[activity]][stock]
    genes[activity] = new - first


@kernel
def repair_stocks(worker: Worker, genes: Ints) -> float:
    """Change modes at random while that lowers the excess. Returns the excess that is left."""
    arrays, first = worker.arrays, worker.arrays.modes.first
    excess = count_stocks(worker, genes)
    if excess == 0:
        return 0.0
    for _ in range(_TRIES_PER_ACTIVITY * arrays.size):
        activity = below(worker.random, arrays.size)
        if not is_done(arrays, genes, activity):
            continue
        old = best = first[activity] + genes[activity]
        for mode in range(first[activity], first[activity + 1]):
            after = excess_after(arrays.stocks, worker.spent, old, mode)
            if after < excess:
                best, excess = mode, after
        switch_mode(worker, genes, activity, best)
        if excess == 0:
            break
    return count_stocks(worker, genes)
