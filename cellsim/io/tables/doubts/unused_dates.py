"""What a column of dates that was left aside may be: due dates, releases, or a sign of the end."""

from datetime import date

from cellsim.io.tables.detect import dates
from cellsim.io.tables.doubts.case import Case, Suspicion
from cellsim.io.tables.mapping import MOMENTS
from cellsim.io.tables.options import ANY_OTHER
from cellsim.io.tables.titles import consists_of, has
from cellsim.io.tables.values.dates import is_a_real_day
from cellsim.model.doubts import Choice
from cellsim.model.time.dates import written_date

_MEANS = {"due": "they are due dates", "release": "no work may begin before them"}


def as_dates(case: Case, at: int) -> Suspicion | None:
    """The uses of a column of dates. One such as Created has none."""
    if not _holds_dates_of_the_plan(case, at):
        return None
    titled = case.survey.role_by_title(at)
    used = case.mapping.columns
    if titled in MOMENTS and titled not in used and not case.scenario.start:
        question = "It holds dates, which can be used only if you say when the cell starts."
        return Suspicion(question, [_using(case, titled, at)])
    if _is_filled_once_closed(case, at):
        choice = Choice.of("it does", skip=f"{case.table.reference(at)}={ANY_OTHER}")
        return Suspicion("Does a date here mean that the order is closed?", [choice])
    roles = [role for role in _MEANS if role not in used or role == titled]
    if "release" in roles and _lie_before_the_start(case, at):
        roles.remove("release")
    choices = [_using(case, role, at) for role in roles]
    return Suspicion("Are these due dates or releases?", choices) if choices else None


def as_due_times(case: Case, at: int) -> Suspicion | None:
    """The units that numbers under a title such as Due in may have."""
    title = case.table.titles[at]
    if "due" in case.mapping.columns or not has(title, "due") or not case.numbers(at).size:
        return None
    choices = [
        case.using(choice.means, "due", at, **choice.keywords)
        for choice in case.units_of_a_due_date(at)
    ]
    return Suspicion("Are these due dates?", choices)


def _holds_dates_of_the_plan(case: Case, at: int) -> bool:
    survey = case.survey
    title = survey.titles[at]
    is_a_record = has(title, "past") and not has(title, "wanted", "due", "release")
    if is_a_record or not survey.is_of_the_orders(at):
        return False
    if dates.surely_holds_dates(survey, at):
        return True
    return has(title, "date") and dates.may_hold_dates(survey, at)


def _using(case: Case, role: str, at: int) -> Choice:
    """The choice to use the dates, with a start if the cell has none."""
    if case.scenario.start:
        return case.using(_MEANS[role], role, at)
    settings = {"start": dates.first_day(case.survey, at)}
    if not case.scenario.time_unit:
        settings["changes"] = "time_unit=min"
    means = f"{_MEANS[role]}, and the cell starts at {settings['start']}"
    return case.using(means, role, at, **settings)


def _is_filled_once_closed(case: Case, at: int) -> bool:
    is_titled_so = consists_of(
        case.table.titles[at], ["closed"], ["date", "time", "filler", "actual"]
    )
    return is_titled_so and "" in case.cells(at)


def _lie_before_the_start(case: Case, at: int) -> bool:
    start = case.scenario.start
    cells = dates.dated_cells(case.survey, at)
    return start is not None and all(_is_surely_before(cell, start) for cell in cells)


def _is_surely_before(cell: str, start: date) -> bool:
    written = written_date(cell)
    if not written or not is_a_real_day(written):
        return False
    ways = (False, True) if written.has_two_readings() else (written.month > 12,)
    return all(written.read(way, start).toordinal() < start.toordinal() for way in ways)
