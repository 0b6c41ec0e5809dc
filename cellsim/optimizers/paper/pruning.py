"""Which open jobs can come next at either end, if the value is not to exceed a target.

Every rule is written for the front end. The back end is the front end of the mirrored problem.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from cellsim.model.time.clock import Ints
from cellsim.optimizers.paper.neighbourhoods import NOTHING
from cellsim.optimizers.paper.partial_sequences import Ends, Mask, PartialSequences
from cellsim.optimizers.search.incumbent import Steps
from cellsim.theory.bounds.weighted_johnson import WeightedShop, Weights
from cellsim.theory.kise.equation20 import Reduced


class Openings(NamedTuple):
    """For each row and job: whether it may come next, and the last relaxation's bound if so."""

    allowed: Mask
    bound: Ints


class Pruning:
    """The rules for one problem. None of them cuts off every sequence within the target."""

    def __init__(self, form: Reduced, weightings: Sequence[Weights]) -> None:
        mirrored = [Weights(each.on_b, each.on_a, each.whole) for each in weightings]
        self._front = _FrontRules(form.a, form.b, weightings, twins_by=1)
        self._back = _FrontRules(form.b, form.a, mirrored, twins_by=-1)

    def openings(self, layer: PartialSequences, target: int) -> Steps[tuple[Openings, Openings]]:
        """The openings at the front and at the back."""
        ends = layer.ends
        mirrored = Ends(ends.tail, ends.max_tail, ends.head, ends.max_head)
        front = yield from self._front.openings(layer, ends, target)
        back = yield from self._back.openings(layer, mirrored, target)
        # A sequence needs a next job at both ends.
        alive = front.allowed.any(axis=1, keepdims=True) & back.allowed.any(axis=1, keepdims=True)
        front.allowed[:] &= alive
        back.allowed[:] &= alive
        return front, back


class _FrontRules:
    def __init__(self, a: Ints, b: Ints, weightings: Sequence[Weights], twins_by: int) -> None:
        self._a = a
        self._b = b
        self._weightings = weightings
        self._twins_by = twins_by
        # Sorting waits until it is needed: among a million jobs each sort is a step of its own.
        self._by_fact_2: tuple[Ints, Ints] | None = None
        self._paths: dict[tuple[Weights, bool], _LongestPaths] = {}

    def openings(self, layer: PartialSequences, ends: Ends, target: int) -> Steps[Openings]:
        a = self._a
        b = self._b
        open_jobs = layer.open_jobs
        head = ends.head[:, None]
        tail = ends.tail[:, None]
        max_head = np.maximum(ends.max_head[:, None], head + a)
        # Some open job will be the last of them.
        least_b = np.where(open_jobs, b, -NOTHING).min(axis=1, keepdims=True)
        max_tail = np.maximum(ends.max_tail[:, None], tail + least_b)
        own_tail = tail + (open_jobs * b).sum(axis=1, keepdims=True)
        is_last = sum(layer.fixed) == len(a) - 1
        highest_tail = own_tail if is_last else own_tail - np.minimum(b, 0)
        allowed = self._undominated(open_jobs)
        allowed &= max_head + np.maximum(highest_tail, max_tail) <= target
        for weights in self._weightings:
            yield 1_000 + open_jobs.size // 2
            if (key := (weights, all(layer.fixed))) not in self._paths:
                self._paths[key] = _LongestPaths(WeightedShop.of(a, b, *key))
            on_a, on_b, whole = weights
            bound = self._paths[key].with_each_first(open_jobs)
            bound += on_a * head + on_b * tail + (whole - on_b) * max_tail
            bound += (whole - on_a) * max_head
            allowed &= bound <= whole * target
        return Openings(allowed, bound)

    def _undominated(self, open_jobs: Mask) -> Mask:
        """Fact 2: no other open job is as short on Ma and as long on Mb. Twins go by index."""
        if self._by_fact_2 is None:
            jobs = np.lexsort((self._twins_by * np.arange(len(self._a)), -self._b, self._a))
            self._by_fact_2 = jobs, _inverse(jobs)
        jobs, places = self._by_fact_2
        b = np.where(open_jobs.take(jobs, axis=1), self._b[jobs], NOTHING)
        undominated: Mask = (b > _max_before(b)).take(places, axis=1)
        return undominated


class _LongestPaths:
    """The paths through a weighted shop, with its jobs in their best order."""

    def __init__(self, relaxation: WeightedShop) -> None:
        self._jobs = relaxation.order
        self._places = _inverse(relaxation.order)
        a, b, own = (each[self._jobs] for each in (relaxation.a, relaxation.b, relaxation.own))
        self._b = b
        self._shift = a - b
        self._on_arrival = own - b
        self._on_leaving = own - a

    def with_each_first(self, open_jobs: Mask) -> Ints:
        """For each open job: the longest path if it goes first and the best order follows."""
        is_open = open_jobs.take(self._jobs, axis=1)
        shifts = (is_open * self._shift).cumsum(axis=1)
        paths = np.where(is_open, shifts + self._on_leaving, NOTHING)
        # Moving a job to the front shifts the paths of those it passes, and no others. The old
        # longest path may stay in the maximum, since no order beats it.
        moved = np.maximum(_max_before(paths) + self._shift, self._on_arrival)
        highest: Ints = np.maximum(moved, paths.max(axis=1, keepdims=True))
        highest += (is_open * self._b).sum(axis=1, keepdims=True)
        return highest.take(self._places, axis=1)


def _inverse(order: Ints) -> Ints:
    places = np.empty_like(order)
    places[order] = np.arange(len(order))
    return places


def _max_before(values: Ints) -> Ints:
    before = np.empty_like(values)
    before[:, 0] = NOTHING
    np.maximum.accumulate(values[:, :-1], axis=1, out=before[:, 1:])
    return before
