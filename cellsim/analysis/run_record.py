"""Everything known about one run: what summaries, files and pictures are made from."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from cellsim.analysis.changes import JobChange, changes_from
from cellsim.analysis.critical_path import CriticalPath, CriticalPaths
from cellsim.analysis.kpis import Kpis, measure
from cellsim.analysis.load import Load
from cellsim.analysis.other_events import OtherEvents
from cellsim.analysis.plan import Plan
from cellsim.analysis.run_activities import activities_of_a_run
from cellsim.analysis.timeline import Timeline
from cellsim.analysis.validation import Validation, validate
from cellsim.messages.wording import amount, rough_amount
from cellsim.model.chance.realization import Realization
from cellsim.model.doubts import Doubt
from cellsim.model.results.activities import Activities
from cellsim.model.results.solution import Attainment, SolutionRecord
from cellsim.model.results.timetable import Timetable
from cellsim.model.results.trace import Trace
from cellsim.model.scenario import Scenario
from cellsim.model.time.clock import Ints, to_units


@dataclass(frozen=True, eq=False, repr=False)
class RunRecord:
    """A solution, the times that it met, its simulated trace, and what follows from them."""

    solution: SolutionRecord
    realization: Realization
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
    def notes(self) -> tuple[str, ...]:
        """What was inferred or left aside when the jobs were read, and any words on the plan."""
        return self.solution.notes

    @property
    def doubts(self) -> tuple[Doubt, ...]:
        """Other readings of the job table that would change the plan."""
        return self.scenario.doubts

    @property
    def seed(self) -> int | None:
        """The seed that the times were drawn with; None in a cell that leaves nothing to chance."""
        return self.realization.seed

    @property
    def replication(self) -> int | None:
        """Which of the seed's replications this is, from 1."""
        return self.realization.replication

    @property
    def makespan(self) -> float:
        """When the simulation finished its last job."""
        return to_units(self.timetable.makespan_ticks)

    @cached_property
    def objective(self) -> Attainment:
        """The objective's name, its value in this run, and its lower bound on nominal times."""
        goal = self.scenario.goal
        score = goal.score(self.scenario.book, self.solution.order, self.jobs.finish)
        return self.solution.objective._replace(value=goal.in_units(score))

    @cached_property
    def timetable(self) -> Timetable:
        """The six instants of every part."""
        book = self.scenario.book
        itineraries = (
            book.itineraries_in(self.solution.order) if book.has_one_machine_jobs else None
        )
        return Timetable.from_trace(self.trace, bool(book.setups), itineraries)

    @cached_property
    def jobs(self) -> Plan:
        """Each job's start, finish and lateness."""
        return Plan(self.solution, self.timeline)

    @cached_property
    def changes(self) -> tuple[JobChange, ...] | None:
        """The jobs that differ from the earlier plan; None if the run was given none."""
        if (earlier := self.solution.earlier_plan) is None:
            return None
        return tuple(changes_from(earlier, self.jobs, self.scenario))

    @cached_property
    def load(self) -> Load:
        """The hours that are due on each machine in each week. It needs a calendar."""
        return Load(self.solution)

    @cached_property
    def durations(self) -> dict[str, Ints]:
        """By position: each operation's ticks with its repairs, and all the fixed durations."""
        order = self.solution.order
        drawn = self.realization.durations(self.scenario.book.parts_in(order))
        return drawn | self.scenario.fixed_durations(order)

    @cached_property
    def validation(self) -> Validation:
        """Whether the simulation agrees with Lemma 1 or, beyond it, with the recurrences."""
        times = self.realization
        verdict = validate(self.timetable, self.scenario, self.durations, times.is_random)
        others = OtherEvents(self.trace, self.timetable, self.scenario, times, self.solution.order)
        return others.added_to(verdict)

    @cached_property
    def timeline(self) -> Timeline:
        """The timetable with each machine's and vehicle's stops."""
        random = self.realization.is_random
        return Timeline(self.scenario, self.trace, self.timetable, self.durations, random)

    @cached_property
    def activities(self) -> Activities:
        """What each resource did and each part waited for, as the pictures take it."""
        return activities_of_a_run(self.scenario, self.solution.order, self.timeline)

    @cached_property
    def kpis(self) -> Kpis:
        """Busy shares, buffer levels, flow time, work in process and throughput."""
        book = self.scenario.book
        pieces = book.pieces_by_position(self.solution.order) if book.has_trays else None
        return measure(self.timeline, self.jobs.finish - self.jobs.release, pieces)

    @cached_property
    def critical_path(self) -> CriticalPath:
        """The chain of work that sets the makespan."""
        last = np.flatnonzero(self.jobs.finish == self.jobs.finish.max())[-1]
        return self.path_to(int(last))

    @cached_property
    def _paths(self) -> CriticalPaths:
        return CriticalPaths(self.timeline, self.scenario.labels)

    def why(self, job: str) -> CriticalPath:
        """Find out why a job is finished no sooner.

        Parameters
        ----------
        job
            Its name.

        Returns
        -------
        CriticalPath
            The chain of work that ends with its last part. It prints in words.

        Raises
        ------
        InputError
            If there is no such job.

        Examples
        --------
        >>> print(cellsim.run("gearbox").why("H1"))
        Ma through H1, the AGV with H1, then Mb
        """
        return self.path_to(self.jobs.place_of(job))

    def path_to(self, place: int) -> CriticalPath:
        """The critical path of the job at a place in the sequence."""
        return self._paths.to_the_finish_of(self.jobs.positions_of(place))

    def in_words(self, time: float) -> str:
        """A time with its unit: exact, unless chance has given it six decimals."""
        unit = self.scenario.time_unit
        return (
            rough_amount(time, self.makespan, unit)
            if self.realization.is_random
            else amount(time, unit)
        )
