"""A trace folded into one row a job."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from cellsim.model.clock import Floats, Ints, to_unit_array, to_units
from cellsim.model.data_frames import data_frame
from cellsim.model.trace import STEPS_OF_A_JOB, Step, Trace

if TYPE_CHECKING:
    import pandas as pd

INSTANTS = ("S_a", "F_a", "T_a", "T_b", "S_b", "F_b")

# Beside the paper's six: D_a (off Ma), U (off the AGV) and R (the AGV is back at Ba).
_STEP_OF_INSTANT = {
    "S_a": Step.MA_START,
    "F_a": Step.MA_FINISH,
    "D_a": Step.BA_ENTER,
    "T_a": Step.AGV_DEPART,
    "T_b": Step.AGV_ARRIVE,
    "U": Step.BB_ENTER,
    "R": Step.AGV_RETURN,
    "S_b": Step.MB_START,
    "F_b": Step.MB_FINISH,
}


@dataclass(frozen=True, eq=False, repr=False)
class Timetable:
    """The instants of every job, in sequence.

    ``timetable["F_b"]`` is a column in the user's unit; iterating gives a dict a job.
    """

    jobs: tuple[str, ...]
    ticks: Mapping[str, Ints]

    @classmethod
    def from_trace(cls, trace: Trace) -> "Timetable":
        """Read the instants off the events."""
        # The events of failures all land in one spare row.
        rows = np.full((STEPS_OF_A_JOB + 1, len(trace.jobs)), -1, dtype=np.int64)
        rows[np.minimum(trace.steps, STEPS_OF_A_JOB), trace.positions] = trace.ticks
        table = rows[:-1]
        if (trace.steps < STEPS_OF_A_JOB).sum() != table.size or (table < 0).any():
            raise RuntimeError("The trace lost or doubled an event. This is a fault in cellsim.")
        table.flags.writeable = False
        return cls(trace.jobs, {name: table[step] for name, step in _STEP_OF_INSTANT.items()})

    @property
    def makespan_ticks(self) -> int:
        """When Mb finishes its last job."""
        return int(self.ticks["F_b"].max())

    def __len__(self) -> int:
        return len(self.jobs)

    def __repr__(self) -> str:
        return f"<Timetable of {len(self)} jobs>"

    def __getitem__(self, instant: str) -> Floats:
        return to_unit_array(self.ticks[instant])

    def __iter__(self) -> Iterator[dict[str, str | float]]:
        for position, job in enumerate(self.jobs):
            yield {"job": job, **{name: to_units(self.ticks[name][position]) for name in INSTANTS}}

    def to_dataframe(self) -> "pd.DataFrame":
        """Give the paper's six instants as a table.

        Returns
        -------
        pandas.DataFrame
            The columns job, S_a, F_a, T_a, T_b, S_b and F_b, in sequence.

        Raises
        ------
        ImportError
            If pandas is not installed.

        Examples
        --------
        >>> cellsim.run("gearbox").timetable.to_dataframe().shape
        (8, 7)
        """
        return data_frame({"job": list(self.jobs), **{name: self[name] for name in INSTANTS}})
