"""Holds a simulated timetable against the closed forms of Lemma 1, or the extended recurrences."""

from dataclasses import dataclass

import numpy as np

from cellsim.model.clock import to_units
from cellsim.model.features import PAPER
from cellsim.model.realization import Realization
from cellsim.model.scenario import Scenario
from cellsim.model.times import RESOURCE_OF, Times
from cellsim.model.timetable import Timetable
from cellsim.rules import one_run
from cellsim.theory import lemma1

_MISMATCHES_KEPT = 10


@dataclass(frozen=True)
class Mismatch:
    """A value on which the simulation and the paper disagree."""

    job: str
    instant: str
    simulated: float
    expected: float
    equation: int | None  # the paper's; None for the recurrences

    def __str__(self) -> str:
        source = f"equation {self.equation} gives" if self.equation else "the recurrences give"
        what = f"job {self.job}: {self.instant}" if self.job else self.instant
        return f"{what} is {self.simulated} in the simulation, but {source} {self.expected}"


@dataclass(frozen=True)
class Validation:
    """The verdict on a run.

    Attributes
    ----------
    checked, failed
        How many values were compared, and how many differ.
    mismatches
        The first ten that differ, in sequence.
    """

    against: str
    checked: int
    failed: int
    mismatches: tuple[Mismatch, ...]

    def __str__(self) -> str:
        if self.ok and self.against == "simpy":
            return "ok: the worst day matches SimPy to the tick"
        if self.ok:
            source = "Lemma 1" if self.against == "lemma-1" else "the recurrences"
            return f"ok: all {self.checked - 1:,} instants and the makespan match {source}"
        return (
            f"FAILED on {self.failed:,} of {self.checked:,} values. "
            f"The first is {self.mismatches[0]}."
        )

    @property
    def ok(self) -> bool:
        """Whether every value agrees to the tick."""
        return self.failed == 0


def validate(timetable: Timetable, day: Realization, scenario: Scenario) -> Validation:
    """Check every instant of every job, and the makespan."""
    if scenario.uses_only(PAPER) and not day.is_random:
        pa, t_ab, t_ba, pb = (day.operations[name].work for name in RESOURCE_OF)
        times = Times(pa, pb, int(t_ab[0]), int(t_ba[0]))
        against, expected, equations = "lemma-1", lemma1.instants(times), lemma1.EQUATION_OF
        makespan = lemma1.makespan(times)
    else:
        against, expected, equations = "recurrences", one_run.instants(day, scenario), {}
        makespan = int(expected["F_b"][-1])
    names = list(expected)
    differs = np.column_stack([timetable.ticks[name] != expected[name] for name in names])
    wrong = np.flatnonzero(differs)

    def mismatch(position: int, name: str, simulated: int, right: int) -> Mismatch:
        job, equation = timetable.jobs[position], equations.get(name)
        return Mismatch(job, name, to_units(simulated), to_units(right), equation)

    found = []
    for cell in wrong[:_MISMATCHES_KEPT]:
        position, name = cell // len(names), names[cell % len(names)]
        simulated = timetable.ticks[name][position]
        found.append(mismatch(position, name, simulated, expected[name][position]))
    failed = len(wrong)
    if timetable.makespan_ticks != makespan:
        failed += 1
        found.append(mismatch(-1, "makespan", timetable.makespan_ticks, makespan))
    return Validation(against, differs.size + 1, failed, tuple(found[:_MISMATCHES_KEPT]))
