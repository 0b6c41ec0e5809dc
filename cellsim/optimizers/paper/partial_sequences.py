"""Sequences that are fixed at both ends and open in the middle, many at a time."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from cellsim.model.time.clock import Ints
from cellsim.theory.kise.equation20 import Reduced

Mask = NDArray[np.bool_]


@dataclass(frozen=True)
class Ends:
    """All that the fixed ends mean for the jobs between them.

    ``head`` is P after the front end and ``max_head`` its largest value so far; ``tail`` and
    ``max_tail`` are the same for Q over the back end.
    """

    head: Ints
    max_head: Ints
    tail: Ints
    max_tail: Ints

    def rows(self, rows: Ints | slice) -> "Ends":
        """Only the partial sequences in these rows."""
        return Ends(self.head[rows], self.max_head[rows], self.tail[rows], self.max_tail[rows])

    def extended(self, form: Reduced, moves: "Moves") -> "Ends":
        """The ends after each move."""
        old = self.rows(moves.rows)
        if moves.at_front:
            head = old.head + form.a[moves.jobs]
            return Ends(head, np.maximum(old.max_head, head), old.tail, old.max_tail)
        tail = old.tail + form.b[moves.jobs]
        return Ends(old.head, old.max_head, tail, np.maximum(old.max_tail, tail))

    def pair_sums(self) -> list[Ints]:
        """Four sums. With the same jobs open, ends that are no higher in any are no worse."""
        return [p + q for p in (self.head, self.max_head) for q in (self.tail, self.max_tail)]


@dataclass(frozen=True)
class Moves:
    """Each move adds a job to the sequence in a row, and all of them at the same end."""

    rows: Ints
    jobs: Ints
    at_front: bool

    def picked(self, which: Ints) -> "Moves":
        """Only the moves with these indices."""
        return Moves(self.rows[which], self.jobs[which], self.at_front)


@dataclass(frozen=True)
class PartialSequences:
    """Partial sequences with equally many jobs fixed: a row each, and a column a job."""

    open_jobs: Mask
    ends: Ends
    fixed: tuple[int, int] = (0, 0)  # how many jobs, at the front and at the back

    @classmethod
    def empty(cls, form: Reduced) -> "PartialSequences":
        """Nothing fixed. Some job will be first and some job last, which gives the maxima."""
        zero = np.zeros(1, dtype=np.int64)
        ends = Ends(zero, zero + form.a.min(), zero, zero + form.b.min())
        return cls(np.ones((1, len(form)), dtype=np.bool_), ends)

    def __len__(self) -> int:
        return len(self.open_jobs)

    def rows(self, rows: slice) -> "PartialSequences":
        """Only the partial sequences in these rows."""
        return PartialSequences(self.open_jobs[rows], self.ends.rows(rows), self.fixed)

    def extended(self, form: Reduced, moves: Moves) -> "PartialSequences":
        """The layer that these moves lead to."""
        open_jobs = self.open_jobs[moves.rows]
        open_jobs[np.arange(len(open_jobs)), moves.jobs] = False
        front, back = self.fixed
        fixed = (front + 1, back) if moves.at_front else (front, back + 1)
        return PartialSequences(open_jobs, self.ends.extended(form, moves), fixed)
