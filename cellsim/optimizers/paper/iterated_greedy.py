"""Iterated greedy: take a few jobs out, put them back where they cost least, and polish."""

from math import inf

import numpy as np

from cellsim.model.time.clock import Ints
from cellsim.optimizers.paper.neighbourhoods import insertion_values, swap_values
from cellsim.optimizers.search.incumbent import Incumbent, Search, Steps
from cellsim.theory.kise.equation20 import Reduced, heads_and_tails

# Building by insertion is quadratic. Past this it would use up the time and finish nothing.
_MAX_JOBS_TO_BUILD = 5_000
_MOST_JOBS_REMOVED = 6
_IDLE_MOVES = 12
_CHANCE_TO_KEEP_WORSE = 0.1
_CALL_COST = 1_500


def iterated_greedy(incumbent: Incumbent[Reduced], seed: int, patience: float = inf) -> Search:
    """Improves the best sequence, until ``patience`` rounds in a row have not."""
    form = incumbent.form
    rng = np.random.default_rng(seed)
    order = incumbent.best.order
    if len(form) <= _MAX_JOBS_TO_BUILD:
        # Jobs far longer or far shorter than a round trip are the hard ones to place.
        hardest_first = np.argsort(-np.abs(form.a + form.b), kind="stable")
        order = yield from _insert(form, order[:0], hardest_first, rng)
    order, value = yield from _polish(incumbent, order, rng)
    fruitless = 0
    while fruitless < patience:
        record = incumbent.best.value
        count = min(len(form), int(rng.integers(2, _MOST_JOBS_REMOVED + 1)))
        removed = rng.choice(len(form), count, replace=False)
        tried = yield from _insert(form, np.delete(order, removed), order[removed], rng)
        tried, tried_value = yield from _polish(incumbent, tried, rng)
        fruitless = 0 if tried_value < record else fruitless + 1
        if tried_value <= value or rng.random() < _CHANCE_TO_KEEP_WORSE:
            order = tried
            value = tried_value
        if rng.random() < _CHANCE_TO_KEEP_WORSE / 2:
            value, _, order = incumbent.best


def _insert(form: Reduced, order: Ints, jobs: Ints, rng: "np.random.Generator") -> Steps[Ints]:
    for job in jobs:
        place = _any_least(insertion_values(form, order, job), rng)
        order = np.concatenate((order[:place], [job], order[place:]))
        yield _CALL_COST + len(order) // 2
    return order


def _polish(
    incumbent: Incumbent[Reduced], order: Ints, rng: "np.random.Generator"
) -> Steps[tuple[Ints, int]]:
    """Moves and swaps that are no worse, until several in a row are no better."""
    form = incumbent.form
    value = incumbent.offer(order)
    idle = 0
    while idle < _IDLE_MOVES:
        position = _position_to_move(form, order, rng)
        if rng.random() < 0.5:
            order = yield from _insert(form, np.delete(order, position), order[[position]], rng)
        elif (values := swap_values(form, order, position)).min() <= value:
            pair = [position, _any_least(values, rng)]
            order = order.copy()
            order[pair] = order[pair[::-1]]
        before = value
        value = incumbent.offer(order)
        idle = 0 if value < before else idle + 1
        yield 3 * _CALL_COST + len(order)
    return order, value


def _position_to_move(form: Reduced, order: Ints, rng: "np.random.Generator") -> int:
    """Anywhere, or now and then a corner of the critical path."""
    if rng.random() < 0.7:
        return int(rng.integers(len(order)))
    heads, tails = heads_and_tails(form.a[order], form.b[order])
    k = _any_least(-np.maximum.accumulate(heads) - tails, rng)
    return k if rng.random() < 0.5 else _any_least(-heads[: k + 1], rng)


def _any_least(values: Ints, rng: "np.random.Generator") -> int:
    # Ties are the rule here, and choosing among them at random is what crosses a plateau.
    least = (values == values.min()).nonzero()[0]
    return int(least[int(rng.random() * len(least))])
