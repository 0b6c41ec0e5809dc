"""Sorts a timetable's values into right ones, fresh slips, and errors carried forward."""

from dataclasses import dataclass
from itertools import starmap

import numpy as np

from cellsim.analysis.run_record import RunRecord
from cellsim.model.doubts import Doubt
from cellsim.model.results.solution import SolutionRecord
from cellsim.model.results.submission import Submission
from cellsim.teaching.examination import Examination, Finding, Mask

FINDINGS_KEPT = 100


@dataclass(frozen=True)
class Marks:
    """How many values are of each kind, and the first hundred wrong ones of both kinds.

    A value is carried forward if it is wrong but follows by the rules from the values before it.
    """

    right: int
    blank: int
    slip_count: int
    carried_count: int
    slips: tuple[Finding, ...]
    carried: tuple[Finding, ...]
    first_wrong: Finding | None


@dataclass(frozen=True, eq=False, repr=False)
class GradeRecord:
    """``result`` is the right run of the timetable's sequence, and ``best`` the best one known."""

    marks: Marks
    result: RunRecord
    best: SolutionRecord
    rows_out_of_order: bool
    notes: tuple[str, ...] = ()

    @property
    def doubts(self) -> tuple[Doubt, ...]:
        """Other readings of the job table that would change the plan."""
        return self.result.doubts

    @property
    def ok(self) -> bool:
        """Whether every value that is filled in is right."""
        return self.marks.first_wrong is None

    @property
    def complete(self) -> bool:
        """Whether no cell is blank in the columns that the timetable has."""
        return not self.marks.blank

    @property
    def excess(self) -> float:
        """By how much its objective is above that of the best sequence known, on nominal times."""
        return self.best.scenario.goal.in_units(self.result.solution.score - self.best.score)


def mark(submission: Submission, run: RunRecord, tolerance: int) -> Marks:
    """Grade a timetable against the right run of its sequence, within ``tolerance`` ticks."""
    exam = Examination(submission, run, tolerance)
    counts = int((exam.filled & ~exam.wrong).sum()), int((~exam.filled).sum())
    if not exam.wrong.any():
        return Marks(*counts, 0, 0, (), (), None)

    def findings(places: Mask) -> tuple[Finding, ...]:
        return tuple(starmap(exam.finding, np.argwhere(places)[:FINDINGS_KEPT].tolist()))

    slips = findings(exam.fresh)
    carried = exam.wrong & ~exam.fresh
    return Marks(
        *counts, int(exam.fresh.sum()), int(carried.sum()), slips, findings(carried), slips[0]
    )
