"""Iterated greedy (Ruiz and Stützle, 2007), the usual heuristic for flow shops.

Each round takes a few jobs out of the sequence, puts each back where it costs least, and improves
the result by a local search of insertions and swaps. A worse result is sometimes kept.
"""

from math import inf

import numpy as np

from cellsim.model.time.clock import Ints
from cellsim.optimizers.paper.neighbourhoods import insertion_values, swap_values
from cellsim.optimizers.paper.parameters import GREEDY
from cellsim.optimizers.search.incumbent import Incumbent, Search, Steps
from cellsim.theory.kise.equation20 import Reduced, heads_and_tails

_CALL_COST = 1_500  # the counted work of a step on a few jobs


def iterated_greedy(incumbent: Incumbent[Reduced], seed: int, patience: float = inf) -> Search:
    """Improves the best sequence, until ``patience`` rounds in a row have not."""
    form = incumbent.form
    rng = np.random.default_rng(seed)
    order = incumbent.best.order
    if len(form) <= GREEDY.most_jobs_to_build:
        # Jobs far longer or far shorter than a round trip are the hard ones to place.
        hardest_first = np.argsort(-np.abs(form.a + form.b), kind="stable")
        order = yield from _insert(form, order[:0], hardest_first, rng)
    order, value = yield from _local_search(incumbent, order, rng)
    fruitless = 0
    while fruitless < patience:
        record = incumbent.best.value
        count = min(len(form), int(rng.integers(2, GREEDY.most_jobs_removed + 1)))
        removed = rng.choice(len(form), count, replace=False)
        tried = yield from _insert(form, np.delete(order, removed), order[removed], rng)
        tried, tried_value = yield from _local_search(incumbent, tried, rng)
        fruitless = 0 if tried_value < record else fruitless + 1
        if tried_value <= value or rng.random() < GREEDY.chance_to_keep_worse:
            order = tried
            value = tried_value
        if rng.random() < GREEDY.chance_to_keep_worse / 2:
            value, _, order = incumbent.best


def _insert(form: Reduced, order: Ints, jobs: Ints, rng: "np.random.Generator") -> Steps[Ints]:
    for job in jobs:
        place = _any_least(insertion_values(form, order, job), rng)
        order = np.concatenate((order[:place], [job], order[place:]))
        yield _CALL_COST + len(order) // 2
    return order


def _local_search(
    incumbent: Incumbent[Reduced], order: Ints, rng: "np.random.Generator"
) -> Steps[tuple[Ints, int]]:
    """Moves and swaps that are no worse, until several in a row are no better."""
    form = incumbent.form
    value = incumbent.offer(order)
    idle = 0
    while idle < GREEDY.idle_moves:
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
    if rng.random() < GREEDY.chance_of_any_job:
        return int(rng.integers(len(order)))
    heads, tails = heads_and_tails(form.a[order], form.b[order])
    k = _any_least(-np.maximum.accumulate(heads) - tails, rng)
    return k if rng.random() < 0.5 else _any_least(-heads[: k + 1], rng)


def _any_least(values: Ints, rng: "np.random.Generator") -> int:
    # Ties are the rule here, and choosing among them at random is what crosses a plateau.
    least = (values == values.min()).nonzero()[0]
    return int(least[int(rng.random() * len(least))])
