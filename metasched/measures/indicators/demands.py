"""The resource indicators that need no load profile."""

from metasched.compiled.jit import inline, kernel
from metasched.compiled.struct import Reals
from metasched.measures.indicators.arrays import (
    ARLF,
    DMND_K,
    GINI,
    NARLF,
    PCTR_K,
    RC,
    RC_K,
    RF,
    RU,
    TCON,
    TCON_K,
    UTIL_K,
    XDMND,
    XUTIL,
    Scratch,
    Tables,
)
from metasched.measures.indicators.selection import quotient


@inline
def resource_mean(tables: Tables, plan: Scratch, row: int) -> float:
    """The mean of a row of `by_resource`."""
    total = 0.0
    for resource in range(tables.resources):
        total += plan.by_resource[row][resource]
    return total / tables.resources


@kernel
def measure_demands(tables: Tables, plan: Scratch, values: Reals) -> None:
    """RF, RU, XDMND and RC, and the sums that utilisation and loads build on."""
    all_users = 0
    for resource in range(tables.resources):
        users = 0
        total = largest = work = 0.0
        for task in range(plan.size):
            demand = tables.demand[plan.mode[task]][resource]
            users += demand > 0
            total += demand
            largest = demand if demand > largest else largest
            work += demand * plan.duration[task]
        all_users += users
        plan.users[resource], plan.largest[resource], plan.work[resource] = users, largest, work
        plan.by_resource[PCTR_K][resource] = users / plan.size
        plan.by_resource[DMND_K][resource] = quotient(total, float(users))
        plan.by_resource[RC_K][resource] = quotient(total, users * tables.capacity[resource])
    values[RF], values[RU] = all_users / (plan.size * tables.resources), all_users / plan.size
    values[XDMND], values[RC] = resource_mean(tables, plan, DMND_K), resource_mean(tables, plan, RC_K)


@kernel
def measure_utilisation(tables: Tables, plan: Scratch, values: Reals) -> None:
    """XUTIL and TCON."""
    for resource in range(tables.resources):
        utilisation = quotient(plan.work[resource], tables.capacity[resource] * plan.length)
        plan.by_resource[UTIL_K][resource] = utilisation
        plan.by_resource[TCON_K][resource] = quotient(utilisation, plan.users[resource])
    values[XUTIL], values[TCON] = resource_mean(tables, plan, UTIL_K), resource_mean(tables, plan, TCON_K)


@inline
def _loading(tables: Tables, plan: Scratch, split: int) -> float:
    """How much more is demanded after a time than before it, per period."""
    balance = 0.0
    for task in range(plan.size):
        early = min(plan.duration[task], max(0, split - plan.earliest[task]))
        balance += tables.mean_demand[plan.mode[task]] * (plan.duration[task] - 2 * early)
    return quotient(balance, float(plan.length))


@kernel
def measure_loading(tables: Tables, plan: Scratch, values: Reals) -> None:
    """ARLF and NARLF, which split the project at whole periods."""
    period = tables.ticks_per_period
    half_down, half_up = plan.length // (2 * period), (plan.length + 2 * period - 1) // (2 * period)
    values[ARLF] = _loading(tables, plan, half_down * period)
    values[NARLF] = _loading(tables, plan, (half_up + 1) * period)


@kernel
def measure_inequality(tables: Tables, plan: Scratch, values: Reals) -> None:
    """GINI. All modes were ranked by their work once, so the chosen ones need no sorting."""
    for rank in range(tables.modes):
        plan.ranked_work[rank] = -1.0
    for task in range(plan.size):
        plan.ranked_work[tables.work_rank[plan.mode[task]]] = tables.work[plan.mode[task]]
    smaller = 0
    differences = total = 0.0
    for rank in range(tables.modes):
        work = max(0.0, plan.ranked_work[rank])
        differences += work * (2 * smaller + 1 - plan.size)
        total += work
        smaller += plan.ranked_work[rank] >= 0
    values[GINI] = max(0.0, quotient(differences, plan.size * total))
