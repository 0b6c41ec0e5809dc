"""The times of one run as they turned out, by position in the sequence and in ticks."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from cellsim.model.clock import Ints
from cellsim.model.times import Times


def _none() -> Ints:
    return np.empty(0, dtype=np.int64)


@dataclass(frozen=True, eq=False)
class Operation:
    """One of a job's four pieces of work, for every job, and the failures that interrupt it.

    Attributes
    ----------
    positions, worked, repairs
        For each failure, in order: whose work it stops, after how much of it, and for how long.
    """

    work: Ints
    positions: Ints = field(default_factory=_none)
    worked: Ints = field(default_factory=_none)
    repairs: Ints = field(default_factory=_none)

    @property
    def durations(self) -> Ints:
        """Each job's work and repairs together."""
        if not len(self.positions):
            return self.work
        durations = self.work.copy()
        np.add.at(durations, self.positions, self.repairs)
        return durations

    def failures_by_position(self) -> dict[int, list[tuple[int, int]]]:
        """``(worked, repair)`` pairs for each job that meets any."""
        found: dict[int, list[tuple[int, int]]] = {}
        for k, worked, repair in zip(
            self.positions.data, self.worked.data, self.repairs.data, strict=True
        ):
            found.setdefault(k, []).append((worked, repair))
        return found


@dataclass(frozen=True, eq=False)
class Realization:
    """``seed`` and ``replication`` are None if nothing was left to chance."""

    operations: Mapping[str, Operation]
    seed: int | None = None
    replication: int | None = None

    @classmethod
    def nominal(cls, times: Times) -> "Realization":
        """The day on which every time is as planned. ``times`` is in sequence."""
        return cls({name: Operation(work) for name, work in times.by_operation().items()})

    @property
    def is_random(self) -> bool:
        """Whether its times were drawn."""
        return self.seed is not None
