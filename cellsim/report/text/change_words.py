"""What has moved since an earlier plan, in words."""

from cellsim.analysis.changes import GONE, LATER, NEW, NEWLY_LATE, NO_LONGER_LATE, SOONER, JobChange
from cellsim.analysis.run_record import RunRecord
from cellsim.messages.errors import shorten
from cellsim.messages.wording import amount, capitalized, clock_time_words, counted, sooner_or_later
from cellsim.model.jobs.left_out import FINISHED
from cellsim.model.results.solution import SolutionRecord
from cellsim.model.scenario import Scenario
from cellsim.model.time.clock import TICKS_PER_UNIT
from cellsim.report.text.objective_words import cost_words, objective_words

_JOBS_NAMED = 6
_ROWS = (NEWLY_LATE, NO_LONGER_LATE, LATER, SOONER, NEW, GONE)
_SAME_DAY = "Same day"


def change_rows(record: RunRecord) -> list[tuple[str, str]]:
    """Labelled rows on each kind of change. Of many jobs, those that moved most are named."""
    scenario = record.scenario
    earlier = record.solution.earlier_plan
    if earlier is None or record.changes is None:
        return []
    by_label: dict[str, list[JobChange]] = {}
    for change in sorted(record.changes, key=_place_among_the_rows):
        by_label.setdefault(_label(scenario, change), []).append(change)
    unchanged = len(record.jobs) - sum(each.finish is not None for each in record.changes)
    same_day = by_label.pop(_SAME_DAY, [])
    verdict = f"{unchanged + len(same_day):,} of {counted(len(record.jobs), 'job')}"
    verdict += " on the same day as before" if same_day else " as before"
    if earlier.file:
        verdict = f"{shorten(earlier.file.name, 40)}: {verdict}"
    rows = [("Since last plan", verdict)]
    for label, changes in by_label.items():
        changes.sort(key=lambda each: -abs(each.moved_by or 0))
        named = [_job_words(scenario, each) for each in changes[:_JOBS_NAMED]]
        if more := len(changes) - len(named):
            named.append(f"and {more:,} more")
        rows.append((label, f"{len(changes):,}: {', '.join(named)}"))
    return rows


def _place_among_the_rows(change: JobChange) -> tuple[int, str]:
    return _ROWS.index(change.change), change.why_gone or ""


def _label(scenario: Scenario, change: JobChange) -> str:
    """A customer minds a job that is late or comes on another day, and not a move of an hour."""
    if scenario.calendar and change.change in (LATER, SOONER):
        return "Another day" if change.is_on_another_day else _SAME_DAY
    if change.why_gone == FINISHED:
        return "Finished since"
    return capitalized(shorten(change.why_gone or change.change, 16))


def replanning_rows(solution: SolutionRecord) -> list[tuple[str, str]]:
    """Labelled rows on the promises, on the earlier order, and on what is running."""
    scenario = solution.scenario
    rows = []
    if promises := solution.promises:
        cost = "at no cost" if solution.optimal else "at no cost that the search could find"
        if promises.cost:
            size = cost_words(scenario, promises.cost)
            cost = f"which costs {size} of {objective_words(scenario)}"
        rows.append(("Promises", f"{promises.jobs:,} kept, {cost}"))
    rows += [("Note", remark) for remark in solution.remarks]
    if solution.earlier_plan and (proposal := solution.earlier_plan.proposal):
        rows.append(("Running", f"By the earlier plan, {proposal.means}. If so, add:"))
        rows.append(("", proposal.for_a_shell()))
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
