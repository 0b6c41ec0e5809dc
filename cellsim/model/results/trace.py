"""The record of everything that happened in a run."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import IntEnum, auto
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from cellsim.model.data_frames import data_frame
from cellsim.model.time.clock import Ints, to_unit_array, to_units

if TYPE_CHECKING:
    import pandas as pd


class Step(IntEnum):
    """What can happen to a part, in the order of its route; then what can interrupt its work."""

    READY = 0
    LOADING_START = auto()
    LOADING_FINISH = auto()
    MA_SETUP = auto()
    MA_SETUP_DONE = auto()
    MA_START = auto()
    MA_FINISH = auto()
    BA_ENTER = auto()
    AGV_DEPART = auto()
    AGV_ARRIVE = auto()
    MB_SETUP = auto()
    MB_SETUP_DONE = auto()
    BB_ENTER = auto()
    AGV_RETURN = auto()
    MB_START = auto()
    MB_FINISH = auto()
    UNLOADING_START = auto()
    UNLOADING_FINISH = auto()
    DELIVER = auto()
    MA_FAIL = auto()
    MA_REPAIRED = auto()
    AGV_FAIL = auto()
    AGV_REPAIRED = auto()
    MB_FAIL = auto()
    MB_REPAIRED = auto()


SETUP_AND_DONE = {
    "Ma": (Step.MA_SETUP, Step.MA_SETUP_DONE),
    "Mb": (Step.MB_SETUP, Step.MB_SETUP_DONE),
}
# Only a station that takes time has these.
START_AND_FINISH = {
    "loading": (Step.LOADING_START, Step.LOADING_FINISH),
    "unloading": (Step.UNLOADING_START, Step.UNLOADING_FINISH),
}
FAIL_AND_REPAIRED = {
    "Ma": (Step.MA_FAIL, Step.MA_REPAIRED),
    "AGV": (Step.AGV_FAIL, Step.AGV_REPAIRED),
    "Mb": (Step.MB_FAIL, Step.MB_REPAIRED),
}
STEPS_UP_TO_BB = {
    Step.READY: ("loading", "ready"),
    Step.MA_START: ("Ma", "start"),
    Step.MA_FINISH: ("Ma", "finish"),
    Step.BA_ENTER: ("Ba", "enter"),
    Step.AGV_DEPART: ("AGV", "depart"),
    Step.AGV_ARRIVE: ("AGV", "arrive"),
    Step.BB_ENTER: ("Bb", "enter"),
    Step.AGV_RETURN: ("AGV", "return"),
}
STEPS_OF_EVERY_PART = {
    **STEPS_UP_TO_BB,
    Step.MB_START: ("Mb", "start"),
    Step.MB_FINISH: ("Mb", "finish"),
    Step.DELIVER: ("unloading", "deliver"),
}
RESOURCE_AND_EVENT = {
    **STEPS_OF_EVERY_PART,
    **{start: (station, "start") for station, (start, _) in START_AND_FINISH.items()},
    **{end: (station, "finish") for station, (_, end) in START_AND_FINISH.items()},
    **{begin: (machine, "setup") for machine, (begin, _) in SETUP_AND_DONE.items()},
    **{done: (machine, "setup_done") for machine, (_, done) in SETUP_AND_DONE.items()},
    **{fail: (resource, "fail") for resource, (fail, _) in FAIL_AND_REPAIRED.items()},
    **{up: (resource, "repaired") for resource, (_, up) in FAIL_AND_REPAIRED.items()},
}


class Event(NamedTuple):
    """One row of a trace."""

    time: float
    resource: str
    job: str
    event: str


@dataclass(frozen=True, eq=False, repr=False)
class Trace:
    """Every event of a run. Iterate over it for ``(time, resource, job, event)`` rows.

    Rows are in order of time. At one instant, jobs earlier in the sequence come first and each
    job's events follow its route, so a cause always stands before its effect.

    Attributes
    ----------
    jobs, vehicles
        For each part, as they passed: its job's name, and the vehicle that carried it, from 0.
    ticks, positions, steps
        For each event: when it happened, to the job at which position, and what it was.
    parts
        If there are lots, each part's number within its job, from 1; else None.
    """

    jobs: tuple[str, ...]
    vehicles: Ints
    ticks: Ints
    positions: NDArray[np.int32]
    steps: NDArray[np.uint8]
    parts: Ints | None = None

    def __len__(self) -> int:
        return len(self.ticks)

    def __repr__(self) -> str:
        kind = "jobs" if self.parts is None else "parts"
        return f"<Trace: {len(self)} events of {len(self.jobs)} {kind}>"

    def __iter__(self) -> Iterator[Event]:
        for ticks, position, step in zip(self.ticks, self.positions, self.steps, strict=True):
            resource, event = RESOURCE_AND_EVENT[step]
            yield Event(to_units(ticks), resource, self.jobs[position], event)

    def to_dataframe(self) -> "pd.DataFrame":
        """Give the events as a table.

        Returns
        -------
        pandas.DataFrame
            The columns time, resource, job and event; with lots, part too.

        Raises
        ------
        ImportError
            If pandas is not installed.

        Examples
        --------
        >>> cellsim.run("gearbox").trace.to_dataframe().shape
        (88, 4)
        """
        labels = np.array([RESOURCE_AND_EVENT[step] for step in Step], dtype=object)
        columns = {
            "time": to_unit_array(self.ticks),
            "resource": labels[self.steps, 0],
            "job": np.array(self.jobs, dtype=object)[self.positions],
            "event": labels[self.steps, 1],
        }
        if self.parts is not None:
            columns["part"] = self.parts[self.positions]
        return data_frame(columns)
