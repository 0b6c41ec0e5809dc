"""A run of a cell of the user's own. Its figures come from its trace, and not from the rules."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from cellsim.analysis.critical_path import CriticalPath
from cellsim.analysis.kpis import AgvKpis, FlowTime, Kpis, Level, MachineKpis
from cellsim.analysis.logs.figures import (
    IDLE,
    busiest,
    flow_time_of,
    level_of,
    shares_of,
    work_in_process,
)
from cellsim.analysis.run_record import RunRecord
from cellsim.analysis.validation import MISMATCHES_KEPT, OWN_CELL, Mismatch, Validation
from cellsim.messages.errors import InputError
from cellsim.model.jobs.itineraries import SKIPPED, comes_to
from cellsim.model.results.activities import (
    BLOCKED,
    EMPTY,
    NOTHING,
    OFF_SHIFT,
    REPAIR,
    SETUP,
    STOPS,
    Activities,
)
from cellsim.model.results.timetable import STEP_OF_INSTANT, Timetable
from cellsim.model.results.trace import DELIVER, OF_EVERY_PART, STEPS, Trace
from cellsim.model.route import BUFFERS, ROUTE
from cellsim.model.stage import Kind
from cellsim.model.time.clock import to_unit_array, to_units

_Occurrence = tuple[
    int, int, int
]  # a part's position, a step, and how often the part took it before


@dataclass(frozen=True, eq=False, repr=False)
class OwnRecord(RunRecord):
    """``by_the_rules`` is the trace of the built-in cell on the same sequence and times."""

    cell_name: str
    own_activities: Activities
    by_the_rules: Trace

    @property
    def activities(self) -> Activities:
        return self.own_activities

    @cached_property
    def timetable(self) -> Timetable:
        """Each part's first time for each instant. One that it skips is as the one before.

        ``X`` is when the part leaves the cell.
        """
        trace = self.trace
        ticks = {}
        before = np.zeros(len(trace.jobs), dtype=np.int64)
        for instant, step in (STEP_OF_INSTANT | {"X": DELIVER}).items():
            events = np.flatnonzero((trace.steps == step) & (trace.positions >= 0))[::-1]
            if len(events) or step in OF_EVERY_PART:
                ticks[instant] = before.copy()
                ticks[instant][trace.positions[events]] = trace.ticks[events]
                before = before if instant == "R" else ticks[instant]
        if self.scenario.book.has_one_machine_jobs:
            itineraries = self.scenario.book.itineraries_in(self.solution.order)
            for instant, times in ticks.items():
                resource = STEPS[STEP_OF_INSTANT[instant]].resource
                ticks[instant] = np.where(comes_to(resource, itineraries), times, SKIPPED)
        if self.scenario.book.setups or "L" in ticks:
            ticks["E"] = ticks["S_a"]
            ticks["E_b"] = ticks["S_b"]
        return Timetable(trace.jobs, ticks, trace.parts)

    @cached_property
    def validation(self) -> Validation:
        """Where the cell departs from the rules, the earliest first."""
        own, expected = _occurrences(self.trace), _occurrences(self.by_the_rules)
        differing = [each for each in expected | own if own.get(each) != expected.get(each)]
        differing.sort(
            key=lambda each: min(times[each] for times in (own, expected) if each in times)
        )

        def mismatch(occurrence: _Occurrence) -> Mismatch:
            position, step, _ = occurrence
            resource, event, _ = STEPS[step]
            simulated, right = (
                to_units(times[occurrence]) if occurrence in times else None
                for times in (own, expected)
            )
            return Mismatch(
                self.timetable.label(position), f"'{event}' at {resource}", simulated, right, None
            )

        kept = tuple(map(mismatch, differing[:MISMATCHES_KEPT]))
        return Validation(OWN_CELL, len(expected), len(differing), kept)

    @property
    def departure(self) -> str:
        """Where the cell first departs from the rules, in words that follow its name."""
        return "follows the rules in this run" if self.validation.ok else str(self.validation)

    @cached_property
    def kpis(self) -> Kpis:
        """Time in a kind of the user's own is busy if the stage has a part, and else down."""
        activities = self.activities
        figures = {stage.name: self._shares(stage.name) for stage in activities.route.resources}
        idle = MachineKpis(0, 1, 0, 1, 0, 0)
        built_in = {
            stage.key: figures.pop(stage.name, None if stage.kind is Kind.STATION else idle)
            for stage in ROUTE.resources
        }
        levels: dict[str, Level] = {
            buffer.key: level_of(activities, activities.queues.get(buffer.name, NOTHING))
            for buffer in BUFFERS
        }
        lead_times = to_unit_array(self.jobs.finish - self.jobs.release)
        made = self.scenario.book.piece_count
        return Kpis(
            **built_in | levels,  # type: ignore[arg-type]
            flow_time=flow_time_of(activities),
            wip=work_in_process(activities),
            throughput=made / self.makespan if self.makespan else None,
            bottleneck=busiest(activities)[0],
            lead_time=FlowTime(float(lead_times.mean()), float(lead_times.max())),
            own=figures,
        )

    def _shares(self, stage: str) -> MachineKpis | AgvKpis:
        shares = Counter(shares_of(self.activities, stage))
        lanes = self.activities.lanes_of(stage)
        without_a_part = [
            kind
            for kind in self.activities.own_kinds
            if all((lane.track(kind).parts < 0).all() for lane in lanes)
        ]
        down = sum(shares[kind] for kind in (*STOPS, *without_a_part))
        blocked, starved, repair = shares[BLOCKED], shares[IDLE], shares[REPAIR]
        busy = 1 - down - blocked - starved - shares[SETUP]
        if self.activities.route[stage].is_vehicle:
            return AgvKpis(
                busy, busy - shares[EMPTY], shares[EMPTY], starved, blocked, starved, down, repair
            )
        idle = down + blocked + starved
        return MachineKpis(
            busy, idle, blocked, starved, down, repair, shares[SETUP], shares[OFF_SHIFT]
        )

    @cached_property
    def critical_path(self) -> CriticalPath:
        """It has no legs: only the rules tell what held a part up."""
        return CriticalPath(())

    def path_to(self, place: int) -> CriticalPath:
        raise InputError(f"{self.cell_name} is a cell of your own, so no critical path is known.")


def _occurrences(trace: Trace) -> dict[_Occurrence, int]:
    """When each event happens that the built-in cell has too."""
    seen: Counter[tuple[int, int]] = Counter()
    times = {}
    for position, step, ticks in zip(
        trace.positions.data, trace.steps.data, trace.ticks.data, strict=True
    ):
        if step < len(STEPS) and position >= 0:
            times[position, step, seen[position, step]] = ticks
            seen[position, step] += 1
    return times
