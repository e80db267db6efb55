"""A move that puts cheaper or better modes into the slack, and quicker ones where there is none."""

from metasched.plugin import Population
from metasched.plugin.kernels import (
    Ints,
    Random,
    RealRows,
    Reals,
    Struct,
    Worker,
    below,
    entry,
    inline,
    kernel,
    uniform,
)


class Refit(Struct):
    """What each mode is worth, what each row wants, and room to work."""

    traits: RealRows
    """By mode: what it adds to each of the `count` sums that a plan would rather have low."""
    count: int
    tastes: RealRows
    """By row: a weight for each trait."""
    latest: Ints
    spent: Reals


@entry
def refit_rows(worker: Worker, refit: Refit, population: Population) -> None:
    """Refit the modes of each row. Its `starts` and `finishes` must be those of its genome."""
    for row in range(population.size):
        _count_stocks(worker, refit, population.genes[row], population.starts[row])
        _refit(worker, refit, population, row)


@kernel
def _refit(worker: Worker, refit: Refit, population: Population, row: int) -> None:
    """Go backwards from about the present makespan, and give some activities the best mode that fits in their time."""
    arrays, later, random = worker.arrays, worker.arrays.later, worker.random
    genes, starts, finishes = population.genes[row], population.starts[row], population.finishes[row]
    end = 0
    for activity in range(arrays.size):
        end = max(end, finishes[activity])
    end += _shift(random, end)
    easing, crashing = uniform(random) ** 2, uniform(random)
    for place in range(arrays.size - 1, -1, -1):
        activity, finish = population.order[row][place], end
        for arc in range(later.first[activity], later.first[activity + 1]):
            finish = min(finish, refit.latest[later.successor[arc]])
        refit.latest[activity] = end
        if starts[activity] < 0:
            continue
        old, slack = arrays.modes.first[activity] + genes[activity], finish - finishes[activity]
        new = old
        if uniform(random) < (crashing if slack < 0 else easing):
            new = _best_mode(worker, refit, refit.tastes[row], activity, old, slack)
            _switch(worker, refit, old, new)
            genes[activity] += new - old
        refit.latest[activity] = starts[activity] + slack - (arrays.modes.duration[new] - arrays.modes.duration[old])


@inline
def _shift(random: Random, end: int) -> int:
    """Mostly a few periods either way, and now and then up to a quarter of the makespan."""
    reach = 1 + int(end * uniform(random) ** 3 / 4)
    return below(random, 2 * reach + 1) - reach


@inline
def _best_mode(worker: Worker, refit: Refit, taste: Reals, activity: int, old: int, slack: int) -> int:
    """Within the stocks: the mode that overruns the slack least, and then has the least burden."""
    modes = worker.arrays.modes
    best, least_overrun, least_burden = old, max(0, -slack), _burden(refit, taste, old)
    for mode in range(modes.first[activity], modes.first[activity + 1]):
        overrun, burden = max(0, modes.duration[mode] - modes.duration[old] - slack), _burden(refit, taste, mode)
        better = overrun < least_overrun or (overrun == least_overrun and burden < least_burden)
        if better and _stocks_allow(worker, refit, old, mode):
            best, least_overrun, least_burden = mode, overrun, burden
    return best


@inline
def _burden(refit: Refit, taste: Reals, mode: int) -> float:
    burden = 0.0
    for trait in range(refit.count):
        burden += taste[trait] * refit.traits[mode][trait]
    return burden


@inline
def _count_stocks(worker: Worker, refit: Refit, genes: Ints, starts: Ints) -> None:
    arrays = worker.arrays
    for stock in range(arrays.stocks.count):
        refit.spent[stock] = 0.0
        for activity in range(arrays.size):
            if starts[activity] >= 0:
                refit.spent[stock] += arrays.stocks.use[arrays.modes.first[activity] + genes[activity]][stock]


@inline
def _stocks_allow(worker: Worker, refit: Refit, old: int, new: int) -> bool:
    stocks = worker.arrays.stocks
    for stock in range(stocks.count):
        more = stocks.use[new][stock] - stocks.use[old][stock]
        if more > 0 and refit.spent[stock] + more > stocks.limit[stock]:
            return False
    return True


@inline
def _switch(worker: Worker, refit: Refit, old: int, new: int) -> None:
    stocks = worker.arrays.stocks
    for stock in range(stocks.count):
        refit.spent[stock] += stocks.use[new][stock] - stocks.use[old][stock]
