"""Planning again, with an earlier plan at hand."""

import os
from contextlib import suppress
from datetime import date, datetime
from typing import IO, Any, TypeAlias

from cellsim.analysis.run_record import RunRecord
from cellsim.analysis.running_cell import proposed_state, queue_at_mb, stale_input
from cellsim.io.timetables.plan_file import load_plan
from cellsim.messages.errors import InputError, notice, option, some_of
from cellsim.model import checks
from cellsim.model.chance.realization import Realization
from cellsim.model.results.earlier_plan import EarlierPlan, Moment
from cellsim.model.results.solution import SolutionRecord
from cellsim.model.scenario import Scenario
from cellsim.model.time.clock import to_units
from cellsim.model.time.dates import written_date
from cellsim.model.time.shifts import checked_start
from cellsim.optimizers.earlier_order import EarlierOrder
from cellsim.optimizers.forbidden import with_deterrents
from cellsim.optimizers.general.local_search.quick_evaluator import quick_evaluator
from cellsim.optimizers.problem import Answer, Problem
from cellsim.optimizers.registry import Sequencer
from cellsim.optimizers.rest import RemainingJobs
from cellsim.optimizers.steady import promised_deadlines
from cellsim.simulation.cell import simulate

Previous: TypeAlias = (
    str | os.PathLike[str] | bytes | IO[Any] | RunRecord | SolutionRecord | EarlierPlan
)

AS_ISSUED = "as issued"


def after_a_plan(
    scenario: Scenario,
    previous: Previous | None,
    keep_until: str | date | float | None = None,
) -> tuple[Scenario, EarlierPlan | None]:
    """Read the earlier plan, and let those of its jobs go first that start before a moment."""
    if previous is None:
        if keep_until is not None:
            raise InputError(
                f"{option('keep_until')} keeps the jobs of an earlier plan. "
                f"Name that with {option('previous')}."
            )
        return scenario, None
    earlier = read_plan(previous, scenario)
    to_plan = scenario.as_sequenced
    warnings = [stale_input(to_plan, earlier)]
    kept: list[str] = []
    if keep_until is not None:
        kept, warning = _jobs_to_keep(to_plan, earlier, keep_until)
        warnings.append(warning)
    queue = queue_at_mb(to_plan, earlier, kept)
    if kept:
        scenario = scenario.replace(first=list(dict.fromkeys([*scenario.first, *kept])))
    names = scenario.as_sequenced.names
    if queue != [names[job] for job in scenario.as_sequenced.book.queue.tolist()]:
        scenario = scenario.replace(mb_queue=queue)
    proposal = proposed_state(scenario.as_sequenced, earlier)
    return scenario, earlier._replace(warnings=tuple(filter(None, warnings)), proposal=proposal)


def read_plan(previous: Previous, scenario: Scenario) -> EarlierPlan:
    """The plan in a file, a result or a solution. One that has been read already stays as it is."""
    if isinstance(previous, EarlierPlan):
        return previous
    if isinstance(previous, SolutionRecord):
        previous = _record_of(previous)
    return load_plan(_rows_of(previous) if isinstance(previous, RunRecord) else previous, scenario)


def as_issued(earlier: EarlierPlan) -> Sequencer:
    """What takes the earlier plan's order as it is, and only puts any new jobs in."""

    def answer(problem: Problem) -> Answer:
        scenario = with_deterrents(problem.scenario)
        if scenario.keep_promises:
            scenario = scenario.with_deadlines(promised_deadlines(scenario, earlier))
        order = EarlierOrder(quick_evaluator(scenario), problem.names, earlier.jobs)
        remarks = []
        if new := [problem.names[job] for job in order.new.tolist()]:
            remarks.append(f"The issued plan lacks {some_of(new)}, put in where that costs least.")
        return Answer(order.with_the_new_jobs(problem.time_left()), remarks=tuple(remarks))

    return Sequencer(AS_ISSUED, answer)


def _record_of(solution: SolutionRecord) -> RunRecord:
    times = Realization.nominal(solution.scenario.times.parts)
    return RunRecord(solution, times, simulate(solution.scenario, times, solution.order))


def _jobs_to_keep(
    scenario: Scenario, earlier: EarlierPlan, keep_until: str | date | float
) -> tuple[list[str], str | None]:
    """The jobs that start before that moment; and a warning if some can no longer do so."""
    until = _checked_moment(keep_until, scenario)
    kept = [name for name, job in earlier.jobs.items() if _is_before(job.start, until)]
    if not kept:
        notice(f"no job of the earlier plan starts before {keep_until}, so none is kept.")
    index_of = {name: index for index, name in enumerate(scenario.names)}
    kept = [name for name in kept if name in index_of]
    slipped = {
        name
        for name in kept
        if name not in scenario.first
        and _is_released_after(scenario, index_of[name], earlier.jobs[name].start)
    }
    freed = []
    while job := _first_to_hold_up(scenario, kept, slipped):
        kept.remove(job)
        freed.append(job)
    if not freed:
        return kept, None
    why = "since its release has slipped and the cell would wait for it"
    return kept, f"Not kept in its place, {why}: {some_of(freed)}."


def _is_released_after(scenario: Scenario, job: int, start: Moment) -> bool:
    if not (release := int(scenario.book.release[job])):
        return False
    if scenario.calendar:
        # A plan in a spreadsheet may have lost its seconds.
        return _is_before(start, scenario.calendar.date_at(release).replace(second=0))
    return _is_before(start, to_units(release))


def _first_to_hold_up(scenario: Scenario, kept: list[str], slipped: set[str]) -> str | None:
    """Of the jobs whose releases have slipped, the first for which the cell would stand still."""
    if slipped.isdisjoint(kept):
        return None
    frozen = scenario.replace(first=list(dict.fromkeys([*scenario.first, *kept])), sequence=None)
    return next((job for job in RemainingJobs(frozen).waited_for() if job in slipped), None)


def _rows_of(record: RunRecord) -> list[dict[str, object]]:
    columns = record.jobs.columns() | record.jobs.state_columns()
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def _checked_moment(value: str | date | float, scenario: Scenario) -> Moment:
    label = option("keep_until")
    if scenario.calendar:
        as_printed = written_date(value) if isinstance(value, str) else None
        if as_printed and not as_printed.year and not as_printed.may_be_swapped:
            with suppress(ValueError):
                value = as_printed.read(month_first=False, near=scenario.calendar.start)
        return checked_start(value, label) or datetime.min
    try:
        return checks.time(float(str(value)), label)
    except ValueError:
        raise InputError(
            f"{label} is '{value}', but without a calendar it takes a time such as 120."
        ) from None


def _is_before(start: Moment, until: Moment) -> bool:
    if isinstance(start, datetime):
        return isinstance(until, datetime) and start < until
    return not isinstance(until, datetime) and start < until
