"""The value of every way to insert a job, or to swap one, each in O(n) for all.

As in Taillard's (1990) speed-up of insertions, the sums over each prefix and each suffix of the
sequence are worked out once, and each place then combines two of them.
"""

import numpy as np

from cellsim.model.time.clock import Ints
from cellsim.theory.kise.equation20 import Reduced, heads_and_tails

# Below every sum, and three of them still fit 64 bits.
NOTHING = -(2**61)


def insertion_values(form: Reduced, order: Ints, job: int) -> Ints:
    """The value with ``job`` at each of the ``len(order) + 1`` places."""
    a = int(form.a[job])
    b = int(form.b[job])
    heads, tails = heads_and_tails(form.a[order], form.b[order])
    head_before, pair_before = _before(heads, tails)
    tail_after, pair_after = (each[::-1] for each in _before(tails[::-1], heads[::-1]))
    own_head = np.concatenate(([0], heads)) + a
    own_tail = np.concatenate((tails, [0])) + b
    across = np.maximum(head_before, own_head) + np.maximum(tail_after, own_tail)
    values: Ints = np.maximum(across, np.maximum(pair_before + b, pair_after + a))
    return values


def swap_values(form: Reduced, order: Ints, position: int) -> Ints:
    """The value after swapping the job at ``position`` with the one at each other position."""
    a = form.a[order]
    b = form.b[order]
    earlier = _swaps_with_later(b[::-1], a[::-1], len(order) - 1 - position)[::-1]
    return np.concatenate((earlier, [-NOTHING], _swaps_with_later(a, b, position)))


def _swaps_with_later(a: Ints, b: Ints, p: int) -> Ints:
    # Swapping p with a later q shifts P on [p, q) and Q on (p, q]. Every pair (i, k) lies within
    # or across three stretches: up to p, between the two, and from q on.
    heads, tails = heads_and_tails(a, b)
    later = slice(p + 1, None)
    head_shift = a[later] - a[p]
    tail_shift = b[p] - b[later]
    head_left, pair_left = (each[-1] for each in _before(heads[:p], tails[:p]))
    head_left = np.maximum(head_left, heads[p] + head_shift)
    head_between, pair_between = (each[:-1] for each in _before(heads[later], tails[later]))
    tail_between = _running_max(tails[later])[:-1] + tail_shift
    tail_right, pair_right = (
        each[-2::-1] for each in _before(tails[later][::-1], heads[later][::-1])
    )
    tail_right = np.maximum(tail_right, tails[later] + tail_shift)
    pairs = (
        head_left + np.maximum(np.maximum(tails[p], tail_between), tail_right),
        pair_between + head_shift + tail_shift,
        np.maximum(head_between + head_shift, heads[later]) + tail_right,
        np.maximum(pair_left, pair_right),
    )
    values: Ints = np.maximum.reduce(pairs)
    return values


def _before(heads: Ints, tails: Ints) -> tuple[Ints, Ints]:
    """For each prefix, the empty one included: its largest P, and its largest P[i] + Q[k]."""
    highest = _running_max(heads)
    return highest, _running_max(highest[1:] + tails)


def _running_max(values: Ints) -> Ints:
    running = np.empty(len(values) + 1, dtype=np.int64)
    running[0] = NOTHING
    np.maximum.accumulate(values, out=running[1:])
    return running
