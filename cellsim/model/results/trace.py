"""The record of everything that happened in a run."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from cellsim.model.data_frames import data_frame
from cellsim.model.route import LOADING, ROUTE, UNLOADING
from cellsim.model.stage import Kind, Route
from cellsim.model.time.clock import Ints, to_unit_array, to_units

if TYPE_CHECKING:
    import pandas as pd


class Step(NamedTuple):
    """Something that can happen to a part: where, what, and the instant that it marks, if any."""

    resource: str
    event: str
    instant: str = ""


def _steps_of(route: Route) -> tuple[Step, ...]:
    """What can happen to a part, in the order of its route; then what can interrupt its work."""
    marks = [(stage.name, mark) for stage in route for mark in stage.marks]
    place_of = {mark.instant: place for place, (_, mark) in enumerate(marks) if mark.instant}

    def turn(place: int) -> float:
        follows = marks[place][1].follows
        return place_of[follows] + 0.5 if follows else place

    in_turn = (marks[place] for place in sorted(range(len(marks)), key=turn))
    failing = [stage.name for stage in route if stage.can_fail]
    return (
        *(Step(resource, mark.event, mark.instant) for resource, mark in in_turn),
        *(Step(resource, event) for resource in failing for event in FAILURE),
    )


SETUP = ("setup", "setup_done")
FAILURE = ("fail", "repaired")
# A trace holds each step as its number in this list.
STEPS = _steps_of(ROUTE)
NUMBER_OF = {(step.resource, step.event): number for number, step in enumerate(STEPS)}
READY = NUMBER_OF[LOADING.name, "ready"]
DELIVER = NUMBER_OF[UNLOADING.name, "deliver"]
# The work of a station, set-ups and failures are not in every cell, or not of every part.
OF_EVERY_PART = [
    number
    for number, step in enumerate(STEPS)
    if step.event not in (*SETUP, *FAILURE)
    and not (step.instant and ROUTE[step.resource].kind is Kind.STATION)
]


def numbers_of(resource: str, events: Sequence[str]) -> list[int]:
    """The numbers of those of these steps that a resource has, such as its ``SETUP``."""
    return [NUMBER_OF[resource, event] for event in events if (resource, event) in NUMBER_OF]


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
    labels
        The resource and the event of each step. A cell of your own may have more than the usual.
        Its events without a job are at position -1.
    """

    jobs: tuple[str, ...]
    vehicles: Ints
    ticks: Ints
    positions: NDArray[np.int32]
    steps: NDArray[np.uint8]
    parts: Ints | None = None
    labels: tuple[Step, ...] = STEPS

    def __len__(self) -> int:
        return len(self.ticks)

    def __repr__(self) -> str:
        kind = "jobs" if self.parts is None else "parts"
        return f"<Trace: {len(self)} events of {len(self.jobs)} {kind}>"

    def __iter__(self) -> Iterator[Event]:
        names = (*self.jobs, "")
        for ticks, position, step in zip(self.ticks, self.positions, self.steps, strict=True):
            resource, event, _ = self.labels[step]
            yield Event(to_units(ticks), resource, names[position], event)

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
        labels = np.array(self.labels, dtype=object)
        columns = {
            "time": to_unit_array(self.ticks),
            "resource": labels[self.steps, 0],
            "job": np.array([*self.jobs, ""], dtype=object)[self.positions],
            "event": labels[self.steps, 1],
        }
        if self.parts is not None:
            columns["part"] = np.append(self.parts, 0)[self.positions]
        return data_frame(columns)
