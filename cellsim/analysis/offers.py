"""When a job can be promised, and what each date does to the other jobs."""

from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple

import numpy as np

from cellsim.analysis.run_record import RunRecord
from cellsim.model.doubts import Doubt
from cellsim.model.objectives import TARDINESS
from cellsim.model.scenario import Scenario
from cellsim.model.time.clock import Ints, to_units


class Offer(NamedTuple):
    """One finish for the job, and the sequence that gives it.

    Attributes
    ----------
    finish_at
        The finish as a date; None without a calendar.
    newly_late, later_still
        The other jobs that this makes late; and those that are late anyway, and get later.
    tardiness_rise
        By how much the other jobs' weighted tardiness rises. It may also fall.
    """

    finish: float
    finish_at: datetime | None
    sequence: tuple[str, ...]
    newly_late: tuple[str, ...]
    later_still: tuple[str, ...]
    tardiness_rise: float


def offer_of(scenario: Scenario, job: int, order: Ints, before: Ints, after: Ints) -> Offer:
    """``before`` and ``after`` have each job's finish without the offer and with it, by index."""
    book = scenario.book
    others = order[order != job]
    was_late, is_late = (finishes[others] > book.due[others] for finishes in (before, after))

    def names(jobs: Ints) -> tuple[str, ...]:
        return tuple(scenario.names[each] for each in jobs.tolist())

    def tardiness(finishes: Ints) -> int:
        return TARDINESS.score(book, others, finishes[others])

    delays = after[others] - before[others]
    later_still = others[was_late & (delays > 0)]
    calendar = scenario.calendar
    return Offer(
        finish=to_units(after[job]),
        finish_at=calendar.date_at(after[job], is_end=True) if calendar else None,
        sequence=names(order),
        newly_late=names(others[is_late & ~was_late]),
        later_still=names(
            later_still[np.argsort(before[later_still] - after[later_still], kind="stable")]
        ),
        tardiness_rise=TARDINESS.in_units(tardiness(after) - tardiness(before)),
    )


@dataclass(frozen=True, eq=False, repr=False)
class Offers:
    """All that is known about one job's promise. ``cellsim.Promise`` describes the fields."""

    job: str
    keeping_promises: Offer
    in_the_same_order: Offer
    earliest: Offer
    promises_kept: int
    is_proved: bool
    result: RunRecord

    @property
    def finish(self) -> float:
        """The earliest finish that keeps the other promises."""
        return self.keeping_promises.finish

    @property
    def finish_at(self) -> datetime | None:
        """The same as a date, if there is a calendar."""
        return self.keeping_promises.finish_at

    @property
    def sequence(self) -> tuple[str, ...]:
        """The job names in the sequence that gives it."""
        return self.keeping_promises.sequence

    @property
    def notes(self) -> tuple[str, ...]:
        """What was inferred or left aside when the jobs were read, and any words on the plan."""
        return self.result.notes

    @property
    def doubts(self) -> tuple[Doubt, ...]:
        """Other readings of the job table that would change the plan."""
        return self.result.doubts
