"""Sorts a timetable's values into right ones, fresh slips, and errors carried forward."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import starmap

import numpy as np
from numpy.typing import NDArray

from cellsim.analysis.run_record import RunRecord
from cellsim.model.doubts import Doubt
from cellsim.model.results.solution import SolutionRecord
from cellsim.model.results.submission import BLANK, Submission
from cellsim.model.time.clock import Ints, to_units
from cellsim.teaching.mistakes import ADVICE, mistakes
from cellsim.teaching.worked_rules import Values, WorkedRules

FINDINGS_KEPT = 100
_ROWS_EXAMINED = 200  # for the usual mistakes, on either side of the first wrong value


@dataclass(frozen=True)
class Finding:
    """A wrong value.

    Attributes
    ----------
    given, expected
        What the timetable says, and the right value.
    rule
        The instant's rule, filled in with the timetable's own earlier values.
    mistake, advice
        The name of the usual mistake that gives exactly this value, if one does, and what it is.
    """

    job: str
    instant: str
    given: float
    expected: float
    rule: str
    mistake: str | None = None
    advice: str | None = None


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
    rules = WorkedRules.of(run, submission.columns)
    instants = [instant for instant in rules.terms if instant in submission.columns]

    def table(columns: Values | Mapping[str, Ints]) -> Ints:
        return np.column_stack([columns[instant] for instant in instants])

    given = table(submission.columns)
    right = table(run.timetable.ticks)
    filled = given != BLANK
    wrong = filled & (np.abs(given - right) > tolerance)
    counts = int((filled & ~wrong).sum()), int((~filled).sum())
    if not wrong.any():
        return Marks(*counts, 0, 0, (), (), None)

    stated = {instant: column.tolist() for instant, column in submission.columns.items()}
    truth = {instant: column.tolist() for instant, column in run.timetable.ticks.items()}
    first = int(wrong.any(axis=1).argmax())
    derived, gone_by = rules.apply(stated, range(first, len(given)), truth)
    # Rounding can push a value and its predecessor apart by twice the tolerance.
    breaks_its_rule = wrong & (np.abs(given - table(derived)) > 2 * tolerance)
    fresh = breaks_its_rule.copy()
    fresh.flat[wrong.argmax()] = True  # the first has no error before it to follow from
    carried = wrong & ~fresh

    near = range(max(0, first - _ROWS_EXAMINED), min(len(given), first + _ROWS_EXAMINED))
    fits = {}
    for name, mistaken in mistakes(run, stated).items():
        misses = np.abs(given[: near.stop] - table(mistaken.apply(stated, near, truth)[0]))
        fits[name] = (misses <= 2 * tolerance) & filled[: near.stop]
    # Where two mistakes give the same value, the one that fits more of the table wins.
    ranked = sorted(fits, key=lambda name: -int(fits[name].sum()))

    def finding(row: int, column: int) -> Finding:
        instant = instants[column]
        values = to_units(given[row, column]), to_units(right[row, column])
        rule = rules.spelt_out(instant, row, gone_by, run.timetable.label)
        if derived[instant][row] != right[row, column]:
            rule += ", going by the values before it"
        suspects = ranked if breaks_its_rule[row, column] and row in near else []
        name = next((name for name in suspects if fits[name][row, column]), None)
        return Finding(
            run.timetable.label(row), instant, *values, rule, name, ADVICE.get(name or "")
        )

    def findings(places: NDArray[np.bool_]) -> tuple[Finding, ...]:
        return tuple(starmap(finding, np.argwhere(places)[:FINDINGS_KEPT].tolist()))

    slips = findings(fresh)
    return Marks(*counts, int(fresh.sum()), int(carried.sum()), slips, findings(carried), slips[0])
