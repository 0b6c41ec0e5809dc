"""Looks for a sequence within a target value, a layer of partial sequences at a time.

It fixes jobs at both ends of the sequence, as the branch and bound of Potts (1980) does.
With a narrow layer this is a greedy dive, and with a wide one a beam search. It goes back for
what did not fit, so given enough retries it is exhaustive, in memory that never grows.
"""

from dataclasses import dataclass
from enum import Enum
from typing import NamedTuple

import numpy as np

from cellsim.model.time.clock import Floats, Ints
from cellsim.optimizers.paper.merging import undominated
from cellsim.optimizers.paper.parameters import EXACT
from cellsim.optimizers.paper.partial_sequences import Moves, PartialSequences
from cellsim.optimizers.paper.pruning import Pruning
from cellsim.optimizers.search.incumbent import Incumbent, Steps
from cellsim.theory.johnson import johnson_rule
from cellsim.theory.kise.equation20 import Reduced

_CALL_COST = 6_000  # the counted work of a step on a few sequences


class Verdict(Enum):
    FOUND = "a sequence is within the target"
    REFUTED = "none can be"
    UNKNOWN = "the retries ran out"


class BeamScore(NamedTuple):
    """Which partial sequences to try first: few hard jobs left, low P and Q, and a low bound."""

    hardness: Floats
    weight_of_maxima: float
    weight_of_bound: float


class _Level(NamedTuple):
    moves: Moves
    resume_at: int | None  # the rank of the first move that did not fit


@dataclass
class Probe:
    """One setting of the layered search, which can be run on several targets."""

    incumbent: Incumbent[Reduced]
    pruning: Pruning
    ranking: BeamScore
    width: int
    retries: int
    end_bias: int  # how many times more moves the longer end may have and still be chosen

    def run(self, target: int) -> Steps[Verdict]:
        """Look for a sequence within the target. Any that is found goes to the incumbent."""
        form = self.incumbent.form
        retries = self.retries
        path: list[_Level] = []
        layer = PartialSequences.empty(form)
        skip = 0
        while self.incumbent.best.value > target:
            moves = yield from self._ranked_moves(layer, target)
            if len(moves.jobs):
                end = skip + self.width
                kept = moves.picked(np.arange(skip, min(end, len(moves.jobs))))
                path.append(_Level(kept, end if end < len(moves.jobs) else None))
                layer = layer.extended(form, kept)
                skip = 0
                if len(path) == len(form) or len(path).bit_count() == 1:
                    self.incumbent.offer(self._completed(path, layer))
                continue
            while path and path[-1].resume_at is None:
                path.pop()
            if not path:
                return Verdict.REFUTED
            if (retries := retries - 1) < 0:
                return Verdict.UNKNOWN
            layer = PartialSequences.empty(form)
            skip = path.pop().resume_at or 0
            for level in path:
                layer = layer.extended(form, level.moves)
                yield (_CALL_COST + layer.open_jobs.size) // 16
        return Verdict.FOUND

    def _ranked_moves(self, layer: PartialSequences, target: int) -> Steps[Moves]:
        """The moves at whichever end has fewer, best first."""
        count = len(self.incumbent.form)
        block = max(1, EXACT.cells_at_once // count)
        found: tuple[list[Ints], list[Ints]] = ([], [])
        for first in range(0, len(layer), block):
            part = layer.rows(slice(first, first + block))
            openings = yield from self.pruning.openings(part, target)
            for side, (allowed, bound) in zip(found, openings, strict=True):
                rows, jobs = allowed.nonzero()
                side.append(np.array((rows + first, jobs, bound[rows, jobs])))
        front, back = (np.concatenate(side, axis=1) for side in found)
        at_front = self._prefers_front(layer, front.size, back.size)
        rows, jobs, bound = front if at_front else back
        moves = Moves(rows, jobs, at_front)
        if len(jobs) < 2:
            return moves
        ends = layer.ends.extended(self.incumbent.form, moves)
        hardness, weight_of_maxima, weight_of_bound = self.ranking
        # einsum, unlike @, gives the same bits whatever the number of threads.
        hardness_left = np.einsum("rj,j->r", layer.open_jobs, hardness)[rows] - hardness[jobs]
        penalty = weight_of_maxima * (ends.max_head + ends.max_tail) + weight_of_bound * bound
        kept = np.arange(len(jobs)) if len(layer) == 1 else undominated(layer, moves, ends)
        yield _CALL_COST // 2 + 4 * len(jobs)
        return moves.picked(kept[np.argsort((hardness_left + penalty)[kept], kind="stable")])

    def _prefers_front(self, layer: PartialSequences, front_moves: int, back_moves: int) -> bool:
        at_front, at_back = layer.fixed
        if at_front + at_back == 1:
            return not at_front  # with both ends fixed, all open jobs are inner ones
        if at_front >= at_back:
            return front_moves <= self.end_bias * back_moves
        return self.end_bias * front_moves <= back_moves

    def _completed(self, path: list[_Level], layer: PartialSequences) -> Ints:
        """The first row, with its open jobs in Johnson's order: often that is good enough."""
        front: list[int] = []
        back: list[int] = []
        row = 0
        for moves, _ in reversed(path):
            (front if moves.at_front else back).append(moves.jobs[row])
            row = moves.rows[row]
        form = self.incumbent.form
        middle = np.flatnonzero(layer.open_jobs[0])
        middle = middle[johnson_rule(form.a[middle], form.b[middle])]
        return np.concatenate((front[::-1], middle, back)).astype(np.int64)
