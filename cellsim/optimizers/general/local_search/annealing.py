"""Simulated annealing (Kirkpatrick, Gelatt and Vecchi, 1983) at one temperature, compiled.

Each step draws a move and a threshold, and keeps the move if it raises the cost by less. The walk
keeps the cell's state at each position, so a move is evaluated only from where it begins. Behind
it, the gradient of the remaining cost tells early that most moves will fail. Without downtime that
cost is convex in the state, so the gradient never rules out a move that would pass.
"""

from math import inf, log
from typing import NamedTuple

from cellsim.model.time.clock import Floats, Ints
from cellsim.optimizers.general.local_search.compiler import entry_point, inner
from cellsim.optimizers.general.local_search.moves import random_move, uniform
from cellsim.optimizers.general.local_search.stepping import (
    add_job,
    copy,
    is_on_ma,
    is_on_mb,
    kind_of_setup,
    kind_on_mb,
    last_jobs,
)
from cellsim.optimizers.general.local_search.surrogate import Surrogate
from cellsim.optimizers.general.local_search.tables import CellTables
from cellsim.optimizers.general.parameters import MoveParameters


class Walk(NamedTuple):
    """A sequence that is being annealed. The arrays by position have one more row, for the end.

    Attributes
    ----------
    states, costs, gradients
        Before each position: the cell's state, the cost so far, and by how much the rest of the
        cost rises with each instant of that state.
    tried_order, tried_states, tried_costs
        The same for the move that is being tried.
    best_order, best
        The best sequence that the walk has passed, and its value and makespan.
    """

    order: Ints
    states: Ints
    costs: Floats
    gradients: Floats
    tried_order: Ints
    tried_states: Ints
    tried_costs: Floats
    best_order: Ints
    best: Floats
    slots: Ints
    seed: Ints


class _Window(NamedTuple):
    """The positions from ``low`` to ``high``, in which moves are tried.

    From the ``horizon`` on, the cost is taken from its gradient. The ``effort`` is the work for
    each position.
    """

    low: int
    high: int
    horizon: int
    width: int
    effort: int


@entry_point
def anneal(
    cell: CellTables,
    surrogate: Surrogate,
    odds: MoveParameters,
    walk: Walk,
    temperature: float,
    work: int,
) -> None:
    """Walk on from ``walk.order`` until about ``work`` jobs have been added to tried sequences.

    The moves stay within a window, which sweeps over the sequence from front to back. With no
    work, this only finds the states of the order.
    """
    count = len(walk.order)
    copy(walk.order, walk.tried_order, count)
    window = _Window(0, count, count, 0, 0)
    left = refresh_at = 0
    # One loop does it all, since each further call of _evaluate adds seconds to the compilation.
    while True:
        is_a_refresh = left <= refresh_at
        start, end, chance = window.low, window.horizon, 1.0
        if not is_a_refresh:
            start, end = _try_a_move(cell, odds, walk, window)
            chance = uniform(walk.seed)
        passes, reached = False, start
        if start < end:
            threshold = inf if is_a_refresh else -temperature * log(chance)
            passes, reached = _evaluate(
                cell, surrogate, walk, start, end, window.horizon, threshold
            )
        left -= 2 + reached - start
        if passes:
            _accept(walk, start, reached, window.horizon)
            refresh_at = max(refresh_at, left - odds.staleness * (window.horizon - window.low))
            if window.horizon == count:
                _note_if_best(cell, surrogate, walk)
        else:
            copy(walk.order[start:], walk.tried_order[start:], end - start)
        if is_a_refresh:
            _find_gradients(cell, surrogate, walk, window.low, window.horizon)
            refresh_at = 0
        if left <= 0:
            if work <= 0 and window.high == count:
                return
            window = _next_window(window, count, work, odds, walk.seed)
            left = refresh_at = window.effort * (window.high - window.low)
            work -= left


@inner
def _next_window(
    window: _Window, count: int, work: int, odds: MoveParameters, seed: Ints
) -> _Window:
    """The window moves on by half its width. At the end, a new sweep draws another width."""
    width, effort = window.width, window.effort
    high = min(count, window.high + width // 2)
    if window.high == count:
        width = int(odds.window * (1 + uniform(seed)))
        effort = min(odds.effort, 2 + work // (2 * count))
        high = 2 + int(width * uniform(seed))
        if width >= count or uniform(seed) < odds.whole_sequence:
            width = high = count
        high = min(high, count)
    return _Window(max(0, high - width), high, min(count, high + odds.margin), width, effort)


@inner
def _try_a_move(
    cell: CellTables, odds: MoveParameters, walk: Walk, window: _Window
) -> tuple[int, int]:
    """Change the tried order at random, and return from where to where."""
    order, tried = walk.order, walk.tried_order
    cuts = random_move(order, cell.family, window.low, window.high, odds, walk.seed)
    start, gap, second, end = cuts
    if not start < gap <= second < end:
        return 0, 0
    copy(order[second:], tried[start:], end - second)
    copy(order[gap:], tried[start + end - second :], second - gap)
    copy(order[start:], tried[start + end - gap :], gap - start)
    return start, end


@inner
def _evaluate(
    cell: CellTables,
    surrogate: Surrogate,
    walk: Walk,
    start: int,
    end: int,
    horizon: int,
    threshold: float,
) -> tuple[bool, int]:
    """Whether the tried order costs at most so much more; and at which position that was clear.

    It differs from the walk's own from ``start`` to ``end``.
    """
    count = len(walk.order)
    on_ma, on_mb = last_jobs(cell, walk.order, start)
    # Behind the move, a machine's set-ups are as before once it has had a job.
    ma_is_as_before = mb_is_as_before = False
    old = walk.states[start]
    cost = walk.costs[start]
    for position in range(start + 1, horizon + 1):
        job = walk.tried_order[position - 1]
        new = walk.tried_states[position]
        add_job(cell, on_ma, on_mb, job, old, new, walk.slots)
        cost += _cost_and_slope(surrogate, job, new[cell.finish[job]])[0]
        if position == count:
            cost += surrogate.haste * new[_last_instant(cell, new)]
        walk.tried_costs[position] = cost
        if is_on_ma(cell, job):
            on_ma = job
            ma_is_as_before = position > end
        if is_on_mb(cell, job):
            on_mb = job
            mb_is_as_before = position > end
        if (ma_is_as_before and mb_is_as_before) or position == horizon:
            rise = cost - walk.costs[position]
            has_changed = False
            for row in range(cell.sources.shape[1]):
                delay = new[row] - walk.states[position, row]
                rise += walk.gradients[position, row] * delay
                has_changed |= delay != 0
            if rise > threshold or not has_changed:
                return rise <= threshold, position
        old = new
    return True, horizon


@inner
def _accept(walk: Walk, start: int, reached: int, horizon: int) -> None:
    rise = walk.tried_costs[reached] - walk.costs[reached]
    for position in range(start + 1, reached + 1):
        walk.order[position - 1] = walk.tried_order[position - 1]
        walk.costs[position] = walk.tried_costs[position]
        copy(walk.tried_states[position], walk.states[position], walk.states.shape[1])
    for position in range(reached + 1, horizon + 1):
        walk.costs[position] += rise


@inner
def _last_instant(cell: CellTables, state: Ints) -> int:
    """The index of the makespan in a state."""
    last: int = cell.ends[0]
    for row in range(1, len(cell.ends)):
        if state[cell.ends[row]] > state[last]:
            last = cell.ends[row]
    return last


@inner
def _cost_and_slope(surrogate: Surrogate, job: int, finish: int) -> tuple[float, float]:
    cost = slope = 0.0
    excess = finish - surrogate.origin[job] - surrogate.offset
    if excess > 0:
        cost += surrogate.weight[job] * min(excess, surrogate.cap)
        slope += surrogate.weight[job] * (excess < surrogate.cap)
        cost += surrogate.weight[job] * surrogate.jump * (finish > surrogate.origin[job])
    if finish > surrogate.deadline[job]:
        cost += surrogate.overrun * (finish - surrogate.deadline[job])
        slope += surrogate.overrun
    return cost, slope


@inner
def _find_gradients(
    cell: CellTables, surrogate: Surrogate, walk: Walk, low: int, horizon: int
) -> None:
    """Hand each job's slope back along its critical path."""
    count = len(walk.order)
    size = cell.sources.shape[1]
    for position in range(horizon, low, -1):
        job = walk.order[position - 1]
        on_ma, on_mb = last_jobs(cell, walk.order, position - 1)
        state = walk.states[position]
        slope = _cost_and_slope(surrogate, job, state[cell.finish[job]])[1]
        last = _last_instant(cell, state) if position == count else -1
        for row in range(size + 1):
            walk.gradients[position - 1, row] = 0
        for row in range(size):
            share = walk.gradients[position, row]
            share += slope * (row == cell.finish[job]) + surrogate.haste * (row == last)
            if share:
                cause = _cause(cell, on_ma, on_mb, job, walk.states[position - 1], row)
                walk.gradients[position - 1, cause] += share


@inner
def _cause(cell: CellTables, on_ma: int, on_mb: int, job: int, old: Ints, row: int) -> int:
    """Which entry of the old state sets this one of the new. Without a matrix, it is a guess."""
    if not len(cell.whole_jobs):
        return row
    cause, latest = _latest_link(cell.whole_jobs[kind_of_setup(cell, on_ma, job), job, row], old)
    if cell.has_one_machine_jobs:
        other, time = _latest_link(cell.whole_jobs[kind_on_mb(cell, on_mb, job), job, row], old)
        if time > latest:
            return other
    return cause


@inner
def _latest_link(links: Ints, old: Ints) -> tuple[int, int]:
    """For a row of a matrix: the state's entry that leads to the latest time, and that time."""
    cause = len(links) - 1
    latest = links[cause]
    for column in range(len(links) - 1):
        time = old[column] + links[column]
        if time > latest:
            cause, latest = column, time
    return cause, latest


@inner
def _note_if_best(cell: CellTables, surrogate: Surrogate, walk: Walk) -> None:
    """The surrogate only guides the walk, so this goes by the objective itself."""
    count = len(walk.order)
    value = 0.0 if surrogate.is_a_sum else -inf
    for position in range(count):
        job = walk.order[position]
        finish = walk.states[position + 1, cell.finish[job]]
        if finish > surrogate.deadline[job]:
            return
        excess = finish - surrogate.origin[job]
        if not surrogate.is_a_sum:
            value = max(value, excess)
        elif excess > 0:
            value += surrogate.weight[job] * (1.0 if surrogate.jump else excess)
    makespan = walk.states[count, _last_instant(cell, walk.states[count])]
    if value < walk.best[0] or (value == walk.best[0] and makespan < walk.best[1]):
        walk.best[0] = value
        walk.best[1] = makespan
        copy(walk.order, walk.best_order, count)
