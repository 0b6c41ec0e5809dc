"""The unbroken chain of work that sets the makespan."""

from dataclasses import dataclass

import numpy as np

from cellsim.model.clock import to_units
from cellsim.model.errors import shorten
from cellsim.model.timetable import Timetable


@dataclass(frozen=True)
class Leg:
    """A stretch of the critical path on one resource, from one job to another."""

    resource: str
    first_job: str
    last_job: str
    start: float
    end: float


@dataclass(frozen=True)
class CriticalPath:
    """Legs that follow each other without a pause from time 0 to the makespan.

    ``str(path)`` says it in words.
    """

    legs: tuple[Leg, ...]

    def __str__(self) -> str:
        first, last = shorten(self.legs[1].first_job, 24), shorten(self.legs[1].last_job, 24)
        single = self.legs[1].first_job == self.legs[1].last_job
        trips = f"with {first}" if single else f"from {first} to {last}"
        return f"Ma through {first}, the AGV {trips}, then Mb"


def critical_path(timetable: Timetable) -> CriticalPath:
    """Walk back from the end: along Mb to its last pause, then along the AGV to its last."""
    at, jobs = timetable.ticks, timetable.jobs
    k = _after_last_pause(at["S_b"][1:] > at["F_b"][:-1])
    i = _after_last_pause(at["T_a"][1 : k + 1] > at["R"][:k])
    return CriticalPath(
        (
            Leg("Ma", jobs[0], jobs[i], 0, to_units(at["F_a"][i])),
            Leg("AGV", jobs[i], jobs[k], to_units(at["T_a"][i]), to_units(at["T_b"][k])),
            Leg("Mb", jobs[k], jobs[-1], to_units(at["S_b"][k]), to_units(at["F_b"][-1])),
        )
    )


def _after_last_pause(paused: np.typing.NDArray[np.bool_]) -> int:
    pauses = np.flatnonzero(paused)
    return int(pauses[-1]) + 1 if len(pauses) else 0
