"""Partial sequences of one length. Every array has a last axis with an entry for each."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cellsim.model.time.clock import Floats, Ints

Mask = NDArray[np.bool_]
Words = NDArray[np.uint64]


class Trail(NamedTuple):
    """How a layer came about: each one's last job, and its place in the layer before."""

    jobs: NDArray[np.int32]
    parents: NDArray[np.int32]
    before: "Trail | None"

    def order(self, index: int) -> Ints:
        """The jobs of one partial sequence."""
        backwards = []
        trail: Trail | None = self
        while trail is not None:
            backwards.append(trail.jobs[index])
            index = trail.parents[index]
            trail = trail.before
        return np.array(backwards[::-1], dtype=np.int64)


@dataclass(frozen=True)
class Layer:
    """All that the rest of a sequence needs to know of its beginning.

    Attributes
    ----------
    state
        The instants that later parts wait for, a row each.
    open_jobs
        A bit for each job that is still to come, in rows of 64.
    last_job, previous
        Its last job; and the one on which each machine's next set-up depends.
    cost, bound
        What its jobs cost, and the least that a whole sequence with this beginning can.
    beam_score
        An estimate of how good that sequence is. The lowest are kept when a layer must be cut.
    """

    state: Ints
    open_jobs: Words
    last_job: Ints
    previous: Ints
    parent: Ints
    cost: Floats
    bound: Floats
    beam_score: Floats

    def __len__(self) -> int:
        return len(self.cost)

    def __getitem__(self, some: Ints | slice) -> "Layer":
        columns = vars(self).values()
        if isinstance(some, slice):
            return Layer(*(column[..., some] for column in columns))
        return Layer(*(column.take(some, axis=-1) for column in columns))

    @classmethod
    def joined(cls, layers: Sequence["Layer"]) -> "Layer":
        """Several layers as one."""
        if len(layers) == 1:
            return layers[0]
        names = [field.name for field in fields(cls)]
        return cls(*(np.hstack([getattr(each, name) for each in layers]) for name in names))

    def trail(self, before: Trail | None) -> Trail:
        """What is needed to list these sequences, once the layer itself is gone."""
        return Trail(self.last_job.astype(np.int32), self.parent.astype(np.int32), before)


def as_words(is_open: Mask) -> Words:
    """Pack a row of jobs for each sequence into bits."""
    padded = np.pad(is_open, ((0, 0), (0, -is_open.shape[1] % 64)))
    return np.packbits(padded, axis=1, bitorder="little").view("<u8").T.copy()


def as_mask(words: Words, jobs: int) -> Mask:
    """The reverse of ``as_words``."""
    rows = np.ascontiguousarray(words.T, dtype="<u8").view(np.uint8)
    return np.unpackbits(rows, axis=1, count=jobs, bitorder="little").view(np.bool_)


def without(words: Words, jobs: Ints) -> Words:
    """Clear one job's bit in each column."""
    bits = np.uint64(1) << (jobs & 63).astype(np.uint64)
    if len(words) > 1:
        bits = bits * (np.arange(len(words))[:, None] == jobs >> 6)
    cleared: Words = words ^ bits
    return cleared
