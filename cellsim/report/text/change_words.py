"""What has moved since an earlier plan, in words."""

from cellsim.analysis.changes import KINDS, JobChange
from cellsim.analysis.run_record import RunRecord
from cellsim.messages.errors import shorten
from cellsim.messages.wording import amount, capitalized, clock_time_words, counted, sooner_or_later
from cellsim.model.scenario import Scenario
from cellsim.model.time.clock import TICKS_PER_UNIT

_JOBS_NAMED = 6


def change_rows(record: RunRecord) -> list[tuple[str, str]]:
    """Labelled rows on each kind of change. Of many jobs, those that moved most are named."""
    earlier = record.solution.earlier_plan
    if earlier is None or record.changes is None:
        return []
    unchanged = len(record.jobs) - sum(each.finish is not None for each in record.changes)
    verdict = f"{unchanged:,} of {counted(len(record.jobs), 'job')} as before"
    if earlier.file:
        verdict = f"{shorten(earlier.file.name, 40)}: {verdict}"
    rows = [("Since last plan", verdict)]
    for kind in KINDS:
        changes = [each for each in record.changes if each.change == kind]
        changes.sort(key=lambda each: -abs(each.moved_by or 0))
        named = [_job_words(record.scenario, each) for each in changes[:_JOBS_NAMED]]
        if more := len(changes) - len(named):
            named.append(f"and {more:,} more")
        if changes:
            rows.append((capitalized(kind), f"{len(changes):,}: {', '.join(named)}"))
    return rows


def _job_words(scenario: Scenario, change: JobChange) -> str:
    name = shorten(change.job, 24)
    return f"{name} ({move_words(scenario, change.moved_by)})" if change.moved_by else name


def move_words(scenario: Scenario, moved_by: float) -> str:
    """``2 h 5 min later``; without a calendar, ``125 min later``."""
    size = amount(abs(moved_by), scenario.time_unit)
    if scenario.calendar:
        size = clock_time_words(moved_by * TICKS_PER_UNIT / scenario.calendar.ticks_a_second)
    return sooner_or_later(size, moved_by)
