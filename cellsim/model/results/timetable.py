"""A trace folded into one row a part."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from cellsim.model.data_frames import data_frame
from cellsim.model.jobs.itineraries import SKIPPED, comes_to, travels
from cellsim.model.jobs.order_book import part_label
from cellsim.model.results.trace import NUMBER_OF, OF_EVERY_PART, STEPS, Trace
from cellsim.model.route import MA, MB, ROUTE
from cellsim.model.stage import Kind
from cellsim.model.time.clock import Floats, Ints, to_unit_array, to_units

if TYPE_CHECKING:
    import pandas as pd

INSTANTS = ("S_a", "F_a", "T_a", "T_b", "S_b", "F_b")

# Beside the paper's six there are others, such as D_a (off Ma) and U (off the AGV).
STEP_OF_INSTANT = {step.instant: number for number, step in enumerate(STEPS) if step.instant}
_ENDS_AT_STATIONS = [station.working[1] for station in ROUTE.of_kind(Kind.STATION)]
SHOWN = [name for name in STEP_OF_INSTANT if name in (*INSTANTS, *_ENDS_AT_STATIONS)]


@dataclass(frozen=True, eq=False, repr=False)
class Timetable:
    """The instants of every part, in sequence.

    ``timetable["F_b"]`` is a column in the user's unit; iterating gives a dict a part. ``jobs`` has
    the name of each part's job. If there are lots, ``parts`` has its number in that job, from 1.
    A job for one machine lacks the other instants: they are NaN in a column, and None in a dict.
    """

    jobs: tuple[str, ...]
    ticks: Mapping[str, Ints]
    parts: Ints | None = None

    @classmethod
    def from_trace(
        cls, trace: Trace, has_setups: bool = False, itineraries: Ints | None = None
    ) -> "Timetable":
        """Read the instants off the events. With jobs for one machine, it needs ``itineraries``."""
        count = len(OF_EVERY_PART)
        # The events of stations, set-ups and failures all land in one spare row.
        row_of = np.full(len(STEPS), count, dtype=np.uint8)
        row_of[OF_EVERY_PART] = range(count)
        rows = row_of[trace.steps]
        table = np.full((count + 1, len(trace.jobs)), SKIPPED, dtype=np.int64)
        table[rows, trace.positions] = trace.ticks
        table = table[:count]
        is_due = np.broadcast_to(True, table.shape)
        if itineraries is not None:
            is_due = np.array(
                [comes_to(STEPS[each].resource, itineraries) for each in OF_EVERY_PART]
            )
        if (rows < count).sum() != is_due.sum() or ((table != SKIPPED) != is_due).any():
            raise RuntimeError("The trace lost or doubled an event. This is a fault in cellsim.")
        table.flags.writeable = False
        steps = STEP_OF_INSTANT.items()
        ticks = {name: table[row_of[step]] for name, step in steps if step in OF_EVERY_PART}
        for name, step in steps:
            if name not in ticks and (trace.steps == np.uint8(step)).any():
                ticks[name] = _when(trace, step, otherwise=np.full(len(trace.jobs), SKIPPED))
        if has_setups or "L" in ticks:
            ticks["E"] = _when(trace, NUMBER_OF[MA.name, "setup"], otherwise=ticks["S_a"])
        if has_setups:
            mb_is_free = np.maximum.accumulate(np.append(0, ticks["F_b"][:-1]))
            its_turn = np.maximum(ticks["E"], mb_is_free)
            if itineraries is not None:
                its_turn = np.where(travels(itineraries), its_turn, ticks["S_b"])
            ticks["E_b"] = _when(trace, NUMBER_OF[MB.name, "setup"], otherwise=its_turn)
        return cls(trace.jobs, ticks, trace.parts)

    def label(self, position: int) -> str:
        """What to call the part at a position: Shaft #3, or just its job's name if it is alone."""
        job = self.jobs[position]
        if self.parts is None or self.parts[position:][:2].max() == 1:
            return job
        return part_label(job, int(self.parts[position]))

    def names(self) -> dict[str, Sequence[Any]]:
        """The columns that say whose each row is: job and, with lots, part."""
        if self.parts is None:
            return {"job": self.jobs}
        return {"job": self.jobs, "part": self.parts.data}

    @property
    def instants(self) -> tuple[str, ...]:
        """The instants that users are shown: the paper's six, and the end of each timed station."""
        return tuple(name for name in SHOWN if name in self.ticks)

    @cached_property
    def makespan_ticks(self) -> int:
        """When the last job is finished."""
        return max(int(self.ticks[instant].max()) for instant in self.instants)

    def times(self, instant: str) -> Iterator[float | None]:
        """An instant of each part, in the user's unit; None where a part lacks it."""
        return (None if each == SKIPPED else to_units(each) for each in self.ticks[instant].data)

    def __len__(self) -> int:
        return len(self.jobs)

    def __repr__(self) -> str:
        return f"<Timetable of {len(self)} {'jobs' if self.parts is None else 'parts'}>"

    def __getitem__(self, instant: str) -> Floats:
        ticks = self.ticks[instant]
        return np.where(ticks == SKIPPED, np.nan, to_unit_array(ticks))

    def __iter__(self) -> Iterator[dict[str, Any]]:
        columns = {**self.names(), **{name: self.times(name) for name in self.instants}}
        for row in zip(*columns.values(), strict=True):
            yield dict(zip(columns, row, strict=True))

    def to_dataframe(self) -> "pd.DataFrame":
        """Give the paper's six instants as a table.

        Returns
        -------
        pandas.DataFrame
            The columns job, S_a, F_a, T_a, T_b, S_b and F_b; with lots, part too. Timed stations
            add L and X.

        Raises
        ------
        ImportError
            If pandas is not installed.

        Examples
        --------
        >>> cellsim.run("gearbox").timetable.to_dataframe().shape
        (8, 7)
        """
        names = {key: list(column) for key, column in self.names().items()}
        return data_frame({**names, **{name: self[name] for name in self.instants}})


def _when(trace: Trace, step: int, otherwise: Ints) -> Ints:
    """When each part took a step that only some of them take."""
    ticks = otherwise.copy()
    events = trace.steps == step
    ticks[trace.positions[events]] = trace.ticks[events]
    return ticks
