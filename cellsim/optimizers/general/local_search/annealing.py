"""Simulated annealing (Kirkpatrick, Gelatt and Vecchi, 1983) at one temperature, compiled.

Each step draws a move and a threshold, and keeps the move if it raises the cost by less. The walk
keeps the cell's state at each position, so a move is evaluated only from where it begins. Behind
it, the gradient of the remaining cost tells early that most moves will fail. Without downtime that
cost is convex in the state, so the gradient never rules out a move that would pass.
"""

from math import inf, log
from typing import NamedTuple

from cellsim.model.jobs.setups import NO_JOB
from cellsim.model.time.clock import Floats, Ints
from cellsim.optimizers.general.local_search.compiler import entry_point, inner
from cellsim.optimizers.general.local_search.moves import random_move, uniform
from cellsim.optimizers.general.local_search.stepping import add_job, copy, kind_of_setup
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
        start, end, threshold = window.low, window.horizon, inf
        if not is_a_refresh:
            start, end = _try_a_move(cell, odds, walk, window)
            threshold = -temperature * log(uniform(walk.seed))
        passes, reached = False, start
        if start < end:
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
    previous = walk.order[start - 1] if start else NO_JOB
    old = walk.states[start]
    cost = walk.costs[start]
    for position in range(start + 1, horizon + 1):
        job = walk.tried_order[position - 1]
        new = walk.tried_states[position]
        add_job(cell, previous, job, old, new, walk.slots)
        cost += _cost_and_slope(surrogate, job, new[cell.finish], position == count)[0]
        walk.tried_costs[position] = cost
        if position > end or position == horizon:
            rise = cost - walk.costs[position]
            has_changed = False
            for row in range(len(cell.sources)):
                delay = new[row] - walk.states[position, row]
                rise += walk.gradients[position, row] * delay
                has_changed |= delay != 0
            if rise > threshold or not has_changed:
                return rise <= threshold, position
        previous = job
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
def _cost_and_slope(
    surrogate: Surrogate, job: int, finish: int, is_last: bool
) -> tuple[float, float]:
    slope = surrogate.haste if is_last else 0.0
    cost = slope * finish
    excess = finish - surrogate.origin[job] - surrogate.offset
    if excess > 0:
        cost += surrogate.weight[job] * min(excess, surrogate.cap)
        slope += surrogate.weight[job] * (excess < surrogate.cap)
        cost += surrogate.weight[job] * surrogate.jump * (finish > surrogate.origin[job])
    return cost, slope


@inner
def _find_gradients(
    cell: CellTables, surrogate: Surrogate, walk: Walk, low: int, horizon: int
) -> None:
    """Hand each job's slope back along its critical path."""
    count = len(walk.order)
    size = len(cell.sources)
    for position in range(horizon, low, -1):
        job = walk.order[position - 1]
        previous = walk.order[position - 2] if position > 1 else NO_JOB
        finish = walk.states[position, cell.finish]
        slope = _cost_and_slope(surrogate, job, finish, position == count)[1]
        for row in range(size + 1):
            walk.gradients[position - 1, row] = 0
        for row in range(size):
            share = walk.gradients[position, row] + (slope if row == cell.finish else 0.0)
            if share:
                cause = _cause(cell, previous, job, walk.states[position - 1], row)
                walk.gradients[position - 1, cause] += share


@inner
def _cause(cell: CellTables, previous: int, job: int, old: Ints, row: int) -> int:
    """Which entry of the old state sets this one of the new. Without a matrix, it is a guess."""
    if not len(cell.whole_jobs):
        return row
    links = cell.whole_jobs[kind_of_setup(cell, previous, job), job, row]
    cause = len(links) - 1
    for column in range(len(links) - 1):
        if old[column] + links[column] > old[cause] + links[cause]:
            cause = column
    return cause


@inner
def _note_if_best(cell: CellTables, surrogate: Surrogate, walk: Walk) -> None:
    """The surrogate only guides the walk, so this goes by the objective itself."""
    count = len(walk.order)
    value = 0.0 if surrogate.is_a_sum else -inf
    for position in range(count):
        job = walk.order[position]
        excess = walk.states[position + 1, cell.finish] - surrogate.origin[job]
        if not surrogate.is_a_sum:
            value = max(value, excess)
        elif excess > 0:
            value += surrogate.weight[job] * (1.0 if surrogate.jump else excess)
    makespan = walk.states[count, cell.finish]
    if value < walk.best[0] or (value == walk.best[0] and makespan < walk.best[1]):
        walk.best[0] = value
        walk.best[1] = makespan
        copy(walk.order, walk.best_order, count)
