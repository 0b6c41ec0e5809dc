"""A timetable that someone else worked out, to be graded."""

from collections.abc import Mapping
from dataclasses import dataclass

from cellsim.model.time.clock import Ints

BLANK = -1


@dataclass(frozen=True, eq=False)
class Submission:
    """A timetable to grade: each row's job index, and ticks or BLANK for each instant in it."""

    order: Ints
    columns: Mapping[str, Ints]
    notes: tuple[str, ...] = ()

    def in_order(self, rows: Ints) -> "Submission":
        """The same timetable with its rows rearranged."""
        columns = {instant: column[rows] for instant, column in self.columns.items()}
        return Submission(self.order[rows], columns, self.notes)
