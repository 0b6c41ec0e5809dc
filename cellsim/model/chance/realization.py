"""The times of one run as they turn out: the nominal ones, or one replication's draws."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from cellsim.model.time.clock import Ints
from cellsim.model.time.times import Times

_NONE = np.empty(0, dtype=np.int64)


class Work(NamedTuple):
    """One of the four operations, for every part, in ticks.

    Attributes
    ----------
    times
        The working time of each part, by its index in the scenario.
    failed_parts, worked, repairs
        For each failure: whose work it stops, after how much of that work, and for how long.
    """

    times: Ints
    failed_parts: Ints = _NONE
    worked: Ints = _NONE
    repairs: Ints = _NONE

    def with_repairs(self) -> Ints:
        """Each part's work and repairs together."""
        durations = self.times.copy()
        np.add.at(durations, self.failed_parts, self.repairs)
        return durations

    def failures_by_part(self) -> dict[int, list[tuple[int, int]]]:
        """``(worked, repair)`` pairs, in order, for each part that meets a failure."""
        found: dict[int, list[tuple[int, int]]] = {}
        failures = zip(self.failed_parts.data, self.worked.data, self.repairs.data, strict=True)
        for part, worked, repair in failures:
            found.setdefault(part, []).append((worked, repair))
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

    def durations(self, parts: Ints) -> dict[str, Ints]:
        """How long each operation takes for each of these parts, repairs included."""
        return {operation: work.with_repairs()[parts] for operation, work in self.work.items()}
