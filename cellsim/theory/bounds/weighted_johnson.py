"""Johnson's bound with one machine's times scaled down. docs/proofs.md has the reasoning."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from cellsim.model.time.clock import Ints
from cellsim.theory.johnson import johnson_rule
from cellsim.theory.kise.equation20 import Reduced

_FINEST = 32


class Weights(NamedTuple):
    """The shares ``on_a / whole`` and ``on_b / whole`` at which the two machines count."""

    on_a: int
    on_b: int
    whole: int


PLAIN = Weights(1, 1, 1)


def weightings(form: Reduced) -> list[Weights]:
    """The weights worth trying; none if scaled sums could overflow."""
    if int(np.abs(form.a).sum()) + int(np.abs(form.b).sum()) > 2**59 // _FINEST:
        return []
    shares = range(_FINEST - 1, 0, -1)
    return [Weights(*pair, _FINEST) for s in shares for pair in ((s, _FINEST), (_FINEST, s))]


@dataclass(frozen=True, eq=False)
class WeightedShop:
    """A two-machine shop with time lags, which Johnson's rule solves (Mitten, 1959).

    The path through a position is ``a`` over the jobs before it, its ``own``, and ``b`` over the
    jobs after it. ``order`` makes the longest path least, for all the jobs and for any subset.
    """

    weights: Weights
    a: Ints
    b: Ints
    own: Ints
    order: Ints

    @classmethod
    def of(cls, a: Ints, b: Ints, weights: Weights, inner: bool) -> "WeightedShop":
        """``inner`` jobs have a neighbour on each side, so a pair may leave them out."""
        a = weights.on_a * a
        b = weights.on_b * b
        own = np.maximum(a, 0) + np.maximum(b, 0) if inner else a + b
        return cls(weights, a, b, own, johnson_rule(own - b, own - a))

    def least_makespan(self) -> int:
        """The longest path along ``order``."""
        shifts = (self.a - self.b)[self.order].cumsum()
        return int((shifts + (self.own - self.a)[self.order]).max() + self.b.sum())


def weighted_bound(form: Reduced, weights: Weights) -> int:
    """A lower bound on ``weights.whole`` times the value of any sequence."""
    on_a, on_b, whole = weights
    ends = (whole - on_a) * int(form.a.min()) + (whole - on_b) * int(form.b.min())
    return WeightedShop.of(form.a, form.b, weights, inner=False).least_makespan() + ends
