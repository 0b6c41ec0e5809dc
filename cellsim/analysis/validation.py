"""Holds a simulated timetable against the closed forms of Lemma 1, or the table of rules."""

from dataclasses import dataclass

import numpy as np

from cellsim.messages.errors import shorten
from cellsim.messages.wording import amount, counted
from cellsim.model.jobs.itineraries import SKIPPED
from cellsim.model.results.timetable import Timetable
from cellsim.model.scenario import Scenario
from cellsim.model.time.clock import to_units
from cellsim.model.time.times import Times
from cellsim.rules.one_run import Columns, Recurrences
from cellsim.theory.kise import lemma1

MISMATCHES_KEPT = 10
OWN_CELL = "rules"  # what a cell of the user's own is held against


@dataclass(frozen=True)
class Mismatch:
    """A value on which the simulation and the paper disagree. None is for no such event."""

    job: str
    instant: str
    simulated: float | None
    expected: float | None
    equation: int | None  # the paper's; None for the recurrences

    def __str__(self) -> str:
        source = f"equation {self.equation} gives" if self.equation else "the recurrences give"
        what = f"job {self.job}: {self.instant}" if self.job else self.instant
        simulated = "missing" if self.simulated is None else self.simulated
        expected = "no such event" if self.expected is None else self.expected
        return f"{what} is {simulated} in the simulation, but {source} {expected}"

    def as_a_departure(self) -> str:
        """The same, for a cell that is meant to differ."""
        what = f"job {shorten(self.job, 24)}: {self.instant}"
        if self.simulated is None:
            return f"{what} is missing at {amount(self.expected or 0)}"
        if self.expected is None:
            return f"{what} is one more, at {amount(self.simulated)}"
        return f"{what} is at {amount(self.simulated)}, not {amount(self.expected)}"


@dataclass(frozen=True)
class Validation:
    """The verdict on a run.

    Attributes
    ----------
    checked, failed
        How many of the timetable's values were compared, and how many values differ. If none of
        them does, every other event of the trace is checked too.
    mismatches
        The first ten that differ, in sequence.
    """

    against: str
    checked: int
    failed: int
    mismatches: tuple[Mismatch, ...]

    def __str__(self) -> str:
        if self.against == OWN_CELL:
            return (
                f"departs from the rules, first with {self.mismatches[0].as_a_departure()}"
                if self.failed
                else "ok: the run follows the rules"
            )
        if self.ok and self.against == "simpy":
            return "ok: the worst replication matches SimPy to the tick"
        if self.ok:
            source = "Lemma 1" if self.against == "lemma-1" else "the recurrences"
            return f"ok: all {self.checked - 1:,} instants and the makespan match {source}"
        return f"FAILED on {counted(self.failed, 'value')}. The first is {self.mismatches[0]}."

    @property
    def ok(self) -> bool:
        """Whether every value agrees to the tick."""
        return self.failed == 0


def validate(
    timetable: Timetable, scenario: Scenario, durations: Columns, random: bool
) -> Validation:
    """Check every instant of every part, and the makespan. ``durations`` are in sequence."""
    if scenario.uses_only(lemma1.VALID_FOR_PARTS) and not random:
        against = "lemma-1"
        times = Times(durations["pa"], durations["pb"], scenario.ticks.t_ab, scenario.ticks.t_ba)
        expected = lemma1.instants(times)
        makespan = lemma1.makespan(times)
    else:
        against = "recurrences"
        recurrences = Recurrences(scenario, random)
        expected = recurrences.instants(durations)
        makespan = int(recurrences.finishes(expected, durations).max())
    names = [name for name in timetable.ticks if name in expected]
    differs = np.column_stack([timetable.ticks[name] != expected[name] for name in names])
    wrong = np.argwhere(differs)

    def mismatch(position: int, name: str, simulated: int, right: int) -> Mismatch:
        equation = lemma1.EQUATION_OF[name] if against == "lemma-1" else None
        job = timetable.label(position)
        return Mismatch(job, name, to_units(simulated), to_units(right), equation)

    found = []
    for position, column in wrong[:MISMATCHES_KEPT]:
        name = names[column]
        simulated = timetable.ticks[name][position]
        found.append(mismatch(position, name, simulated, expected[name][position]))
    failed = len(wrong)
    if timetable.makespan_ticks != makespan:
        failed += 1
        found.append(mismatch(len(timetable) - 1, "makespan", timetable.makespan_ticks, makespan))
    checked = sum(np.count_nonzero(expected[name] != SKIPPED) for name in names)
    return Validation(against, int(checked) + 1, failed, tuple(found[:MISMATCHES_KEPT]))
