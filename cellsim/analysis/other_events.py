"""Checks the events of a trace that are no instants of the rules, such as deliveries."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from cellsim.analysis.validation import MISMATCHES_KEPT, Mismatch, Validation
from cellsim.model.chance.realization import Realization
from cellsim.model.results.timetable import STEP_OF_INSTANT, Timetable
from cellsim.model.results.trace import DELIVER, FAILURE, READY, SETUP, STEPS, Trace, numbers_of
from cellsim.model.route import MACHINE_OF_SETUP, RESOURCE_OF_WORK
from cellsim.model.scenario import Scenario
from cellsim.model.time.clock import Ints, to_units
from cellsim.rules.table import TABLE
from cellsim.rules.uptime import uptime_clocks

# The instant at which each kind of work begins.
_START_OF = {term.work: term.instant for terms in TABLE.values() for term in terms if term.work}
_IS_OF_SOME_PARTS = np.array([step.event in (*SETUP, *FAILURE) for step in STEPS])

_Event = tuple[int, int, int]  # its step, its part's position, and its ticks


class OtherEvents:
    """When they must happen follows from a timetable that has been found right."""

    def __init__(
        self,
        trace: Trace,
        timetable: Timetable,
        scenario: Scenario,
        times: Realization,
        order: Ints,
    ) -> None:
        self._trace = trace
        self._timetable = timetable
        self._scenario = scenario
        self._times = times
        self._order = order
        self._clocks = uptime_clocks(scenario)

    def added_to(self, verdict: Validation) -> Validation:
        """The verdict on the instants, with any of these events that is wrong."""
        if not verdict.ok:
            return verdict
        wrong = [*self._wrong_of_every_part(verdict.against), *self._wrong_of_some_parts()]
        kept = tuple(self._mismatch(*each) for each in wrong[:MISMATCHES_KEPT])
        return replace(verdict, failed=len(wrong), mismatches=kept)

    def _mismatch(self, step: int, position: int, *ticks: int | None) -> Mismatch:
        resource, event, _ = STEPS[step]
        simulated, expected = (None if each is None else to_units(each) for each in ticks)
        job = self._timetable.label(position)
        return Mismatch(job, f"'{event}' at {resource}", simulated, expected, None)

    def _wrong_of_every_part(self, against: str) -> Iterator[tuple[int, int, int, int]]:
        trace = self._trace
        for step, expected in self._of_every_part(against):
            events = np.flatnonzero(trace.steps == np.uint8(step))
            positions = trace.positions[events]
            for event in events[trace.ticks[events] != expected[positions]].tolist():
                position = int(trace.positions[event])
                yield step, position, trace.ticks[event], expected[position]

    def _of_every_part(self, against: str) -> Iterator[tuple[int, Ints]]:
        book = self._scenario.book
        at = self._timetable.ticks
        yield READY, book.release[book.jobs_in(self._order)]
        yield DELIVER, at[self._timetable.instants[-1]]
        if against == "lemma-1":  # in the paper's cell nothing is ever blocked
            yield STEP_OF_INSTANT["D_a"], at["F_a"]
            yield STEP_OF_INSTANT["U"], at["T_b"]
            yield STEP_OF_INSTANT["R"], at["T_b"] + self._scenario.ticks.t_ba

    def _wrong_of_some_parts(self) -> Iterator[tuple[int, int, int | None, int | None]]:
        """Set-ups and failures can also be missing, or be there for no reason."""
        trace = self._trace
        is_wanted = _IS_OF_SOME_PARTS[trace.steps]
        columns = (each[is_wanted].tolist() for each in (trace.steps, trace.positions, trace.ticks))
        simulated = Counter(zip(*columns, strict=True))
        expected = Counter([*self._setups(), *self._failures()])
        missing = {(step, position): ticks for step, position, ticks in expected - simulated}
        for step, position, ticks in simulated - expected:
            yield step, position, ticks, missing.pop((step, position), None)
        for (step, position), ticks in missing.items():
            yield step, position, None, ticks

    def _setups(self) -> Iterator[_Event]:
        for setup, times in self._scenario.book.before_parts(self._order).items():
            if machine := MACHINE_OF_SETUP.get(setup):
                positions = np.flatnonzero(times)
                begin, done = numbers_of(machine, SETUP)
                yield from self._after(begin, setup, positions, np.zeros_like(positions))
                yield from self._after(done, setup, positions, times[positions])

    def _failures(self) -> Iterator[_Event]:
        if not self._times.is_random:
            return
        position_of = np.argsort(self._scenario.book.parts_in(self._order))
        for operation, work in self._times.work.items():
            rows = []
            for part, failures in work.failures_by_part().items():
                repaired = 0
                for worked, repair in failures:
                    rows.append((position_of[part], worked + repaired, worked + repaired + repair))
                    repaired += repair
            positions, to_failure, to_repair = np.array(rows, dtype=np.int64).reshape(-1, 3).T
            fail, back_up = numbers_of(RESOURCE_OF_WORK[operation], FAILURE)
            yield from self._after(fail, operation, positions, to_failure)
            yield from self._after(back_up, operation, positions, to_repair)

    def _after(self, step: int, work: str, positions: Ints, spent: Ints) -> Iterator[_Event]:
        """Events that come when so much time has been spent on some work, downtime apart."""
        starts = self._timetable.ticks[_START_OF[work]][positions]
        ticks = self._clocks[RESOURCE_OF_WORK[work]].after(starts, spent)
        for position, time in zip(positions.tolist(), ticks.tolist(), strict=True):
            yield step, position, time
