"""Everything known about one run: what summaries, files and pictures are made from."""

from dataclasses import dataclass
from functools import cached_property

from cellsim.analysis.critical_path import CriticalPath, critical_path
from cellsim.analysis.kpis import Kpis, measure
from cellsim.analysis.validation import Validation, validate
from cellsim.model.clock import to_units
from cellsim.model.scenario import Scenario
from cellsim.model.solution import Solution
from cellsim.model.timetable import Timetable
from cellsim.model.trace import Trace


@dataclass(frozen=True, eq=False, repr=False)
class RunRecord:
    """A solution, its simulated trace, and what follows from the two."""

    solution: Solution
    trace: Trace

    @property
    def scenario(self) -> Scenario:
        """The cell and its jobs."""
        return self.solution.scenario

    @property
    def sequence(self) -> tuple[str, ...]:
        """The job names in sequence."""
        return self.solution.sequence

    @property
    def makespan(self) -> float:
        """When the simulation finished its last job."""
        return to_units(self.timetable.makespan_ticks)

    @cached_property
    def timetable(self) -> Timetable:
        """The six instants of every job."""
        return Timetable.from_trace(self.trace)

    @cached_property
    def validation(self) -> Validation:
        """Whether the simulation agrees with Lemma 1 or, beyond it, with the recurrences."""
        times = self.scenario.ticks.in_order(self.solution.order)
        return validate(self.timetable, times, self.scenario.equipment)

    @cached_property
    def kpis(self) -> Kpis:
        """Busy shares, buffer levels, flow time, work in process and throughput."""
        return measure(self.timetable, self.scenario.equipment)

    @cached_property
    def critical_path(self) -> CriticalPath:
        """The chain of work that sets the makespan."""
        return critical_path(self.timetable, self.scenario.equipment)
