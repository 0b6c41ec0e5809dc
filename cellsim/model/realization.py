"""The times of one run as they turn out: the nominal ones, or one replication's draws."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from cellsim.model.clock import Ints
from cellsim.model.times import Times

_NONE = np.empty(0, dtype=np.int64)


class Work(NamedTuple):
    """One of the four operations, for every job, in ticks.

    Attributes
    ----------
    times
        The working time of each job, by its index in the scenario.
    failed_jobs, worked, repairs
        For each failure: whose work it stops, after how much of that work, and for how long.
    """

    times: Ints
    failed_jobs: Ints = _NONE
    worked: Ints = _NONE
    repairs: Ints = _NONE

    def with_repairs(self) -> Ints:
        """Each job's work and repairs together."""
        durations = self.times.copy()
        np.add.at(durations, self.failed_jobs, self.repairs)
        return durations

    def failures_by_job(self) -> dict[int, list[tuple[int, int]]]:
        """``(worked, repair)`` pairs, in order, for each job that meets a failure."""
        found: dict[int, list[tuple[int, int]]] = {}
        failures = zip(self.failed_jobs.data, self.worked.data, self.repairs.data, strict=True)
        for job, worked, repair in failures:
            found.setdefault(job, []).append((worked, repair))
        return found


@dataclass(frozen=True, eq=False)
class Realization:
    """The work of each operation. ``seed`` and ``replication`` are None for nominal times."""

    work: Mapping[str, Work]
    seed: int | None = None
    replication: int | None = None

    @classmethod
    def nominal(cls, times: Times) -> "Realization":
        """Every time as planned, and no failures."""
        return cls({operation: Work(each) for operation, each in times.by_operation().items()})

    @property
    def is_random(self) -> bool:
        """Whether the times were drawn."""
        return self.seed is not None

    def durations(self, order: Ints) -> dict[str, Ints]:
        """How long each operation takes at each position of a sequence, repairs included."""
        return {operation: work.with_repairs()[order] for operation, work in self.work.items()}
