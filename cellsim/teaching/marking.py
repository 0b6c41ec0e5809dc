"""Sorts a timetable's values into right ones, fresh slips, and errors carried forward."""

from dataclasses import dataclass

import numpy as np

from cellsim.analysis.run_record import RunRecord
from cellsim.model.clock import Ints, to_units
from cellsim.model.solution import Solution
from cellsim.model.submission import BLANK, Submission
from cellsim.teaching.mistakes import ADVICE, mistakes
from cellsim.teaching.worked_rules import Rules, Values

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
    best: Solution
    rows_out_of_order: bool

    @property
    def ok(self) -> bool:
        """Whether every value that is filled in is right."""
        return self.marks.first_wrong is None

    @property
    def excess(self) -> float:
        """How much longer the sequence takes than the best one known, on nominal times."""
        return to_units(self.result.solution.makespan_ticks - self.best.makespan_ticks)


def mark(submission: Submission, run: RunRecord, tolerance: int) -> Marks:
    """``run`` has the submission's sequence. Values within so many ticks count as equal."""
    scenario, stated = run.scenario, submission.columns
    rules = Rules.of(run.realization, scenario, stated)
    instants = [instant for instant in rules.terms if instant in stated]

    def table(values: Values | dict[str, Ints]) -> Ints:
        return np.column_stack([values[instant] for instant in instants])

    given, right = table(dict(stated)), table(dict(run.timetable.ticks))
    filled = given != BLANK
    wrong = filled & (np.abs(given - right) > tolerance)
    counts = int((filled & ~wrong).sum()), int((~filled).sum())
    if not wrong.any():
        return Marks(*counts, 0, 0, (), (), None)
    lists = {instant: column.tolist() for instant, column in stated.items()}
    first = int(wrong.any(axis=1).argmax())
    truth = {instant: column.tolist() for instant, column in run.timetable.ticks.items()}
    derived, held = rules.apply(lists, range(first, len(given)), truth)
    # Rounding can push a value and its predecessor apart by twice the tolerance.
    fresh = wrong & (np.abs(given - table(derived)) > 2 * tolerance)
    fresh.flat[wrong.argmax()] = True  # the first has no error before it to follow from
    slips, carried = (
        np.argwhere(kind)[:FINDINGS_KEPT].tolist() for kind in (fresh, wrong & ~fresh)
    )

    near = range(max(0, first - _ROWS_EXAMINED), min(len(given), first + _ROWS_EXAMINED))
    fits = {}
    for name, bent in mistakes(run.realization, run.scenario.ticks, scenario, stated).items():
        misses = np.abs(given[: near.stop] - table(bent.apply(lists, near, truth)[0]))
        fits[name] = (misses <= 2 * tolerance) & filled[: near.stop]
    # Where two mistakes give the same value, the one that fits more of the table wins.
    ranked = sorted(fits, key=lambda name: -int(fits[name].sum()))

    def finding(k: int, column: int) -> Finding:
        instant, job = instants[column], run.sequence[k]
        values = to_units(given[k, column]), to_units(right[k, column])
        rule = rules.spelt_out(instant, k, held, run.sequence)
        if derived[instant][k] != right[k, column]:
            rule += ", going by the values before it"
        suspects = ranked if fresh[k, column] and k in near else []
        name = next((name for name in suspects if fits[name][k, column]), None)
        return Finding(job, instant, *values, rule, name, ADVICE.get(name or ""))

    found = [tuple(finding(*place) for place in places) for places in (slips, carried)]
    kinds = int(fresh.sum()), int((wrong & ~fresh).sum())
    return Marks(*counts, *kinds, found[0], found[1], found[0][0])
