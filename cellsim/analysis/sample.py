"""Everything known about the replications of one sequence in one cell."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from math import isclose
from operator import attrgetter

import numpy as np

from cellsim.analysis.job_outlook import JobOutlook, job_outlooks
from cellsim.analysis.run_record import RunRecord
from cellsim.analysis.validation import Mismatch, Validation
from cellsim.model.doubts import Doubt
from cellsim.model.results.estimate import Chance, Estimate
from cellsim.model.results.solution import SolutionRecord
from cellsim.model.scenario import Scenario
from cellsim.model.time.clock import TICKS_PER_UNIT, Floats, to_ticks, to_unit_array

# The figures that are no KPIs, and where a run has them.
_OUTCOMES = {"makespan": "makespan", "objective": "objective.value"}


@dataclass(frozen=True, eq=False, repr=False)
class Sample:
    """Replications of one solution. ``validation`` holds the worst one against SimPy.

    In an order book, ``finishes`` has a row for each job in sequence, and a column a replication.
    """

    solution: SolutionRecord
    seed: int
    figures: Mapping[str, Floats]
    confidence: float
    deadline: float | None
    validation: Validation
    interrupted: bool
    finishes: Floats | None = None

    def __len__(self) -> int:
        return len(self.figures["makespan"])

    @property
    def notes(self) -> tuple[str, ...]:
        """What was inferred or left aside when the jobs were read, and any words on the plan."""
        return self.solution.notes

    @property
    def doubts(self) -> tuple[Doubt, ...]:
        """Other readings of the job table that would change the plan."""
        return self.scenario.doubts

    @property
    def scenario(self) -> Scenario:
        """The cell and its jobs."""
        return self.solution.scenario

    @cached_property
    def makespan(self) -> Estimate:
        """The makespan's mean, spread, quantiles and interval."""
        return Estimate(self.figures["makespan"], self.confidence)

    @cached_property
    def objective(self) -> Estimate:
        """The same for the scenario's objective."""
        return Estimate(self.figures.get("objective", self.figures["makespan"]), self.confidence)

    @cached_property
    def kpis(self) -> dict[str, Estimate]:
        """An estimate of each key figure, by a name such as ``"ma.busy"``."""
        names = [name for name in self.figures if name not in _OUTCOMES]
        return {name: Estimate(self.figures[name], self.confidence) for name in names}

    @cached_property
    def jobs(self) -> tuple[JobOutlook, ...]:
        """In an order book, each job's chance of being on time, and a finish to promise."""
        if self.finishes is None:
            return ()
        return job_outlooks(self.solution, self.finishes, self.confidence)

    @property
    def finish_at(self) -> datetime | None:
        """With a calendar, the date by which half of the replications are finished."""
        return finished_by(self, 0.5)

    @property
    def best(self) -> int:
        """The number of the shortest replication."""
        return int(self.makespan.values.argmin()) + 1

    @property
    def worst(self) -> int:
        """The number of the longest replication."""
        return int(self.makespan.values.argmax()) + 1

    @property
    def on_time(self) -> Chance | None:
        """The chance of finishing by the deadline, if one was given."""
        return None if self.deadline is None else self.chance_by(self.deadline)

    def chance_by(self, time: float) -> Chance:
        """Estimate the chance of finishing by some time.

        Parameters
        ----------
        time
            The deadline. Finishing exactly then meets it.

        Returns
        -------
        Chance
            Its ``probability``, and the confidence interval ``ci``.

        Examples
        --------
        >>> found = cellsim.replicate("breakdowns", replications=200, seed=5)
        >>> found.chance_by(260).probability
        0.75
        """
        return Chance(int((self.makespan.values <= time).sum()), len(self), self.confidence)


def finished_by(sample: Sample, share: float) -> datetime | None:
    """With a calendar, the date by which a share of the replications are finished."""
    if (calendar := sample.scenario.calendar) is None:
        return None
    makespan = np.quantile(to_ticks(sample.makespan.values), share, method="inverted_cdf")
    return calendar.date_at(int(makespan), is_end=True)


def clock_time(sample: Sample, origin: datetime) -> Estimate:
    """The time on the wall clock from a moment until all is done. It needs a calendar."""
    assert sample.scenario.calendar
    ticks = sample.scenario.calendar.clock_time(to_ticks(sample.makespan.values), origin)
    return Estimate(np.round(ticks / TICKS_PER_UNIT, 6), sample.confidence)


def figures_of(run: RunRecord, names: Iterable[str]) -> dict[str, float]:
    """A run's makespan and key figures, by the names that replications give them."""
    return {
        name: float(attrgetter(_OUTCOMES.get(name, f"kpis.{name}"))(run) or 0) for name in names
    }


def cross_check(
    figures: Mapping[str, Floats], finishes: Floats | None, replication: int, run: RunRecord
) -> Validation:
    """Check one replication's figures against its SimPy run; the makespan must match exactly."""
    if not run.validation.ok:
        return run.validation
    wrong = []
    for name, simulated in figures_of(run, figures).items():
        expected = float(figures[name][replication - 1])
        slack = 0 if name == "makespan" else 1e-9
        if not isclose(simulated, expected, rel_tol=slack + 1e-15, abs_tol=slack):
            wrong.append(Mismatch("", name, simulated, expected, None))
    checked = len(figures)
    if finishes is not None and replication <= finishes.shape[1]:
        checked += len(finishes)
        in_simpy = to_unit_array(run.jobs.finish).tolist()
        for job, simulated, expected in zip(
            run.sequence, in_simpy, finishes[:, replication - 1].tolist(), strict=True
        ):
            if simulated != expected:
                wrong.append(Mismatch(job, "finish", simulated, expected, None))
    return Validation("simpy", checked, len(wrong), tuple(wrong[:10]))
