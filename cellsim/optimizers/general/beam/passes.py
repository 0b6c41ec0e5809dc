"""One pass of the beam search: it builds sequences from the front, a layer at a time."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial, reduce

import numpy as np

from cellsim.model.time.clock import Floats, Ints
from cellsim.optimizers.general.beam.guides import Guide
from cellsim.optimizers.general.beam.layer import Layer, Mask, Trail, without
from cellsim.optimizers.general.parameters import BEAM
from cellsim.optimizers.search.incumbent import Search, Steps

_CALL_COST = 5_000  # the counted work of a step on a few sequences


@dataclass
class BeamPass:
    """Looks for sequences with a value below ``ceiling()``, and hands the best to ``offer``.

    A layer that outgrows the width is cut, unless the pass is ``thorough``. Then it goes on with
    what it has, and comes back for the rest.
    """

    guide: Guide
    ceiling: Callable[[], float]
    offer: Callable[[Ints], object]
    width: int
    attempt: int = 0
    thorough: bool = False

    @property
    def least(self) -> float:
        """After the run: a value that no sequence can beat."""
        return min(self._least_cut, self.ceiling())

    def run(self) -> Search:
        """Make the pass."""
        self._least_cut = np.inf
        self.full_layers = 0
        branching = self.guide.branching
        stack: list[tuple[Layer, Trail | None, int, int]] = [(branching.root(), None, 0, 0)]
        while stack:
            parents, trail, first, length = stack.pop()
            if length == len(branching.evaluator) - 1:
                self._finish(parents, trail)
                yield _CALL_COST + 3 * len(parents)
                continue
            layer, done = yield from self._next_layer(parents, first)
            if done < len(parents):
                stack.append((parents, trail, done, length))
            if layer is not None:
                self.full_layers += len(layer) >= self.width
                stack.append((layer, layer.trail(trail), 0, length + 1))

    def _finish(self, parents: Layer, trail: Trail | None) -> None:
        children = self.guide.branching.children(parents, lambda is_open: is_open)
        best = np.lexsort((self.guide.branching.makespans(children), self.guide.values(children)))[
            0
        ]
        beginning = trail.order(children.parents[best]) if trail else children.jobs[:0]
        self.offer(np.append(beginning, children.jobs[best]))

    def _next_layer(self, parents: Layer, first: int) -> Steps[tuple[Layer | None, int]]:
        """The children of the parents from ``first`` on, and how far it got with those."""
        jobs = len(self.guide.branching.evaluator)
        chunk = max(1, BEAM.cells_at_once // jobs)
        room = BEAM.room_for_dominance * self.width
        steps_a_parent = BEAM.room_for_children * max(1, self.width / len(parents))
        self._worst_kept = np.inf
        found: list[Layer] = []
        while first < len(parents):
            some = parents[first : first + chunk]
            children, stepped = self._children(some, first, int(steps_a_parent * len(some)))
            first += len(some)
            found += [children] if len(children) else []
            yield _CALL_COST + stepped * self.guide.step_cost + len(some) * jobs // 4
            if sum(map(len, found)) > room:
                found = [self._cut(self._survivors(found), room // 2)]
                yield 2 * room
                if self.thorough and len(found[0]) > self.width:
                    return found[0], first
        if not found:
            return None, first
        yield 2 * sum(map(len, found))
        return self._cut(self._survivors(found), self.width), first

    def _survivors(self, found: list[Layer]) -> Layer:
        layer = Layer.joined(found)
        return self.guide.dominance.survivors(layer) if self.guide.dominance else layer

    def _children(self, parents: Layer, first: int, most_steps: int) -> tuple[Layer, int]:
        """Those that are worth keeping, and how many were tried."""
        branching = self.guide.branching
        children = branching.children(parents, partial(self._worth_a_step, parents, most_steps))
        cost, bound, beam_score = self.guide.evaluate(children, self.attempt)
        is_kept = bound < self.ceiling()
        kept = np.flatnonzero(is_kept)
        if not self.thorough:
            kept = self._best_scored(kept, bound, beam_score, BEAM.room_for_dominance * self.width)
        jobs = children.jobs[kept]
        rows = children.parents[kept]
        open_jobs = without(parents.open_jobs.take(rows, axis=1), jobs)
        state = branching.levelled_state(children, kept)
        previous = children.previous.take(kept, axis=-1)
        scores = cost[kept], bound[kept], beam_score[kept]
        layer = Layer(state, open_jobs, jobs, previous, first + rows, *scores)
        return layer, len(bound)

    def _worth_a_step(self, parents: Layer, most: int, is_open: Mask) -> Mask:
        if not (lagrangian := self.guide.lagrangian):
            return is_open
        ready = self.guide.branching.ready(parents)
        bounds = reduce(np.maximum, (each.ahead(parents, ready, is_open) for each in lagrangian))
        could_win: Mask = self.guide.costs.rounded_up(bounds) < self.ceiling()
        worth = is_open & could_win
        if not self.thorough and np.count_nonzero(worth) > most:
            threshold = np.partition(bounds[worth], most)[most]
            self._least_cut = min(self._least_cut, self.guide.costs.rounded_up(threshold))
            worth &= bounds <= threshold
        return worth

    def _cut(self, layer: Layer, size: int) -> Layer:
        if self.thorough or len(layer) <= size:
            return layer
        layer = layer[self._best_scored(np.arange(len(layer)), layer.bound, layer.beam_score, size)]
        self._worst_kept = layer.beam_score.max()
        return layer

    def _best_scored(self, some: Ints, bound: Floats, beam_score: Floats, size: int) -> Ints:
        """At most so many of ``some``, and none that would lose to those kept already."""
        beam_score = beam_score[some]
        threshold = self._worst_kept
        if len(some) > size:
            threshold = min(threshold, np.partition(beam_score, size - 1)[size - 1])
        # Ties go by index, since a partition orders them by the kind of processor.
        is_kept = beam_score < threshold
        is_kept[np.flatnonzero(beam_score == threshold)[: size - is_kept.sum()]] = True
        self._least_cut = bound[some[~is_kept]].min(initial=self._least_cut)
        return some[is_kept]
