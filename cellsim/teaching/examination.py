"""Holds each value of a timetable against the right one, against its rule, and against mistakes."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from cellsim.analysis.run_record import RunRecord
from cellsim.model.results.submission import BLANK, Submission
from cellsim.model.time.clock import Ints, to_units
from cellsim.teaching.mistakes import ADVICE, mistakes
from cellsim.teaching.worked_rules import Values, WorkedRules

Mask = NDArray[np.bool_]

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


class Examination:
    """Each of its tables has a row for each part, and a column for each of ``instants``."""

    def __init__(self, submission: Submission, run: RunRecord, tolerance: int) -> None:
        self.rules = WorkedRules.of(run, submission.columns)
        self.instants = [instant for instant in self.rules.terms if instant in submission.columns]
        self.given = self._table(submission.columns)
        self.right = self._table(run.timetable.ticks)
        self.filled: Mask = self.given != BLANK
        self.wrong: Mask = self.filled & (np.abs(self.given - self.right) > tolerance)
        self._run = run
        self._first_wrong_row = int(self.wrong.any(axis=1).argmax())
        # Rounding can push a value and its predecessor apart by twice the tolerance.
        self._leeway = 2 * tolerance

    @cached_property
    def misses(self) -> Ints:
        """How far each value is from what its rule makes of the values before it."""
        derived, _ = self._by_the_rules
        misses: Ints = np.abs(self.given - self._table(derived))
        return misses

    @cached_property
    def fresh(self) -> Mask:
        """The wrong values that do not just carry an earlier error forward."""
        fresh: Mask = self.wrong & (self.misses > self._leeway)
        # The first has no error before it to follow from.
        fresh.flat[self.wrong.argmax()] = self.wrong.any()
        return fresh

    def fits(self, mistaken: WorkedRules) -> Mask:
        """The values near the first wrong one that follow by other rules from those before."""
        first = self._first_wrong_row
        near = range(max(0, first - _ROWS_EXAMINED), min(len(self.given), first + _ROWS_EXAMINED))
        derived, _ = mistaken.apply(self._stated, near, self._truth)
        misses = np.abs(self.given[near] - self._table(derived)[near])
        fits = np.zeros_like(self.filled)
        fits[near] = self.filled[near] & (misses <= self._leeway)
        return fits

    def finding(self, row: int, column: int) -> Finding:
        """What there is to say about one wrong value."""
        instant = self.instants[column]
        label = self._run.timetable.label
        derived, gone_by = self._by_the_rules
        rule = self.rules.spelt_out(instant, row, gone_by, label)
        if derived[instant][row] != self.right[row, column]:
            rule += ", going by the values before it"
        suspects = self.usual_mistakes if self.misses[row, column] > self._leeway else {}
        name = next((name for name, fits in suspects.items() if fits[row, column]), None)
        values = to_units(self.given[row, column]), to_units(self.right[row, column])
        return Finding(label(row), instant, *values, rule, name, ADVICE.get(name or ""))

    @cached_property
    def usual_mistakes(self) -> dict[str, Mask]:
        """The values that each mistake would give. The one that fits most of the table is first."""
        fits = {name: self.fits(each) for name, each in mistakes(self._run, self.instants).items()}
        return dict(sorted(fits.items(), key=lambda each: -int(each[1].sum())))

    @cached_property
    def _by_the_rules(self) -> tuple[Values, Values]:
        rows = range(self._first_wrong_row, len(self.given))
        return self.rules.apply(self._stated, rows, self._truth)

    @cached_property
    def _stated(self) -> dict[str, list[int | None]]:
        columns = np.where(self.filled, self.given.astype(object), np.array(None)).T.tolist()
        return dict(zip(self.instants, columns, strict=True))

    @cached_property
    def _truth(self) -> Values:
        return {instant: column.tolist() for instant, column in self._run.timetable.ticks.items()}

    def _table(self, columns: Values | Mapping[str, Ints]) -> Ints:
        return np.column_stack([columns[instant] for instant in self.instants])
