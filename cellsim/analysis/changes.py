"""What has moved between an earlier plan and a new one."""

from collections.abc import Iterator
from datetime import datetime
from typing import NamedTuple

from cellsim.analysis.plan import Plan, PlannedJob
from cellsim.model.results.earlier_plan import EarlierJob, EarlierPlan, Moment
from cellsim.model.scenario import Scenario
from cellsim.model.time.clock import TICKS_PER_UNIT

NEW = "new"
GONE = "gone"
NEWLY_LATE = "newly late"
NO_LONGER_LATE = "no longer late"
LATER = "later"
SOONER = "sooner"
KINDS = (NEWLY_LATE, NO_LONGER_LATE, NEW, GONE, LATER, SOONER)


class JobChange(NamedTuple):
    """How one job differs from the earlier plan.

    Attributes
    ----------
    change
        The first that applies of ``"new"``, ``"gone"``, ``"newly late"``, ``"no longer late"``,
        ``"later"`` and ``"sooner"``.
    finish_before, finish
        In each of the plans that has the job. With a calendar they are dates.
    moved_by
        How much later it is finished, in the time unit. With a calendar that is clock time.
    why_gone
        ``"finished"``, ``"cancelled"`` or the table's own status; None if it is no longer listed.
    """

    job: str
    change: str
    finish_before: Moment | None
    finish: Moment | None
    moved_by: float | None
    why_gone: str | None = None

    @property
    def is_on_another_day(self) -> bool:
        """Whether its finish has another date than before. That needs a calendar."""
        before, now = self.finish_before, self.finish
        return (
            isinstance(before, datetime)
            and isinstance(now, datetime)
            and before.date() != now.date()
        )


def changes_from(earlier: EarlierPlan, plan: Plan, scenario: Scenario) -> Iterator[JobChange]:
    """The jobs that differ: those of the new plan in its sequence, and then those that are gone."""
    ticks_a_second = scenario.calendar.ticks_a_second if scenario.calendar else 0
    for job in plan:
        finish = job.finish_at or job.finish
        if (before := earlier.jobs.get(job.job)) is None:
            yield JobChange(job.job, NEW, None, finish, None)
            continue
        if isinstance(finish, datetime) and isinstance(before.finish, datetime):
            as_exact = finish if earlier.has_seconds else finish.replace(second=0)
            ticks = (as_exact - before.finish).total_seconds() * ticks_a_second
            moved_by = round(ticks) / TICKS_PER_UNIT
        else:
            assert not isinstance(before.finish, datetime)
            moved_by = round(job.finish - before.finish, 6)
        if kind := _kind(before, job, moved_by):
            yield JobChange(job.job, kind, before.finish, finish, moved_by)
    reasons = {job.name: job.reason or None for job in scenario.left_out}
    still_there = set(plan.names)
    for name, before in earlier.jobs.items():
        if name not in still_there:
            yield JobChange(name, GONE, before.finish, None, None, reasons.get(name))


def _kind(before: EarlierJob, job: PlannedJob, moved_by: float) -> str | None:
    is_late = (job.lateness or 0) > 0
    if is_late != before.is_late:
        return NEWLY_LATE if is_late else NO_LONGER_LATE
    if moved_by:
        return LATER if moved_by > 0 else SOONER
    return None
