"""Planning again, with an earlier plan at hand."""

import os
from contextlib import suppress
from datetime import date, datetime
from typing import IO, Any, TypeAlias

from cellsim.analysis.run_record import RunRecord
from cellsim.io.timetables.plan_file import load_plan
from cellsim.messages.errors import InputError, notice, option
from cellsim.model import checks
from cellsim.model.results.earlier_plan import EarlierPlan, Moment
from cellsim.model.scenario import Scenario
from cellsim.model.time.dates import written_date
from cellsim.model.time.shifts import checked_start

Previous: TypeAlias = str | os.PathLike[str] | bytes | IO[Any] | RunRecord


def after_a_plan(
    scenario: Scenario,
    previous: Previous | None,
    keep_until: str | date | float | None,
) -> tuple[Scenario, EarlierPlan | None]:
    """Read the earlier plan, and let those of its jobs go first that start before a moment."""
    if previous is None:
        if keep_until is not None:
            raise InputError(
                f"{option('keep_until')} keeps the jobs of an earlier plan. "
                f"Name that with {option('previous')}."
            )
        return scenario, None
    earlier = load_plan(
        _rows_of(previous) if isinstance(previous, RunRecord) else previous, scenario
    )
    if keep_until is not None:
        until = _checked_moment(keep_until, scenario)
        to_plan = set(scenario.as_sequenced.names)
        kept = [name for name, job in earlier.jobs.items() if _is_before(job.start, until)]
        if not kept:
            notice(f"no job of the earlier plan starts before {keep_until}, so none is kept.")
        first = dict.fromkeys([*scenario.first, *filter(to_plan.__contains__, kept)])
        scenario = scenario.replace(first=list(first))
    return scenario, earlier


def _rows_of(record: RunRecord) -> list[dict[str, object]]:
    columns = record.jobs.columns()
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
