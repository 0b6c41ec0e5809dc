"""Doubts about the cells of a column that is used: gaps, dates, decimal marks and words."""

from collections.abc import Iterator

import numpy as np

from cellsim.io.tables import meanings
from cellsim.io.tables.detect import dates
from cellsim.io.tables.doubts.case import Case
from cellsim.io.tables.join import key_of
from cellsim.io.tables.mapping import MOMENTS, SETUPS
from cellsim.io.tables.options import ANY_OTHER, DATES
from cellsim.io.tables.read.columns import Gap
from cellsim.io.tables.titles import has, plain
from cellsim.messages.errors import shorten, some_of
from cellsim.messages.wording import counted
from cellsim.model.doubts import Choice, Doubt

LIVE = "open"

_MOST_STATUSES = 50
_MOST_WORDS = 5  # that are offered one by one
_WITHOUT = {"due": "due date", "release": "release", "family": "family in common with another"}


def gaps(case: Case) -> Iterator[Doubt]:
    """Cells that cannot be read. Their jobs take the default, and the others keep their values."""
    for gap in case.reading.gaps:
        at = case.mapping.columns[gap.role].at
        if at not in case.mapping.gaps_accepted:
            jobs = f"{counted(gap.jobs, 'job')} with such a cell have"
            if gap.jobs == 1:
                jobs = "That job has"
            lack = _WITHOUT.get(gap.role, f"{gap.role} but the usual 1")
            question = f"In {gap.first}. {jobs} no {lack}."
            yield case.doubt(at, question, *_for_a_gap(case, gap, at))


def _for_a_gap(case: Case, gap: Gap, at: int) -> Iterator[Choice]:
    title = case.table.reference(at)
    if len(gap.texts) > _MOST_WORDS or not all(map(str.isprintable, gap.texts)):
        yield Choice.of("that is right", read_as=f"{title}: {ANY_OTHER}=")
        return
    yield Choice.of("that is right", read_as=[f"{title}: {text}=" for text in gap.texts])
    if gap.role == "due":
        yield Choice.of(
            "it means at once",
            read_as=[f"{title}: {text}=0 {case.scenario.time_unit}".strip() for text in gap.texts],
        )
    if gap.jobs < len(case.scenario):
        yield Choice.of(
            "such rows are to be left out", skip=[f"{title}={text}" for text in gap.texts]
        )


def blank_quantities(case: Case) -> Iterator[Doubt]:
    """Orders without a quantity among lots. Only under cellsim's own title is that surely one."""
    at = case.mapping.at("quantity")
    jobs = case.reading.without_a_quantity
    if at is None or not jobs or at in case.mapping.gaps_accepted:
        return
    title = case.table.reference(at)
    if title != "quantity" and case.reading.ordered.max() > 1:
        names = some_of([case.scenario.names[job] for job in jobs])
        texts = dict.fromkeys(case.table.body.cells[case.reading.rows.first[jobs], at].tolist())
        yield case.doubt(
            at,
            f"It is blank for {names}. That was read as one part.",
            Choice.of("a blank is one part", read_as=f"{title}: {ANY_OTHER}="),
            Choice.of("such rows are to be left out", skip=[f"{title}={text}" for text in texts]),
        )


def dates_or_numbers(case: Case) -> Iterator[Doubt]:
    """Numbers that could be dates, dates that could be read two ways, and days read as minutes."""
    survey = case.survey
    for role in filter(case.mapping.columns.__contains__, MOMENTS):
        column = case.mapping.columns[role]
        at = column.at
        has_no_unit = at not in survey.stated_units and not column.unit
        may_be_either = dates.may_hold_dates(survey, at) and not dates.surely_holds_dates(
            survey, at
        )
        if has_no_unit and may_be_either and case.scenario.start:
            own = case.scenario.time_unit
            title = case.table.reference(at)
            yield case.doubt(
                at,
                f"Is {dates.dated_cells(survey, at)[0]} a date or a time? "
                f"It was read as a {'date' if column.date_order else 'time'}.",
                Choice.of("it is a date", units=f"{title}={DATES}"),
                Choice.of(f"it counts {own} from the start", units=f"{title}={own}"),
            )
        elif column.date_order:
            yield from _day_or_month(case, at, column.date_order)
        elif role == "due" and has_no_unit:
            yield from _days_or_minutes(case, at)


def _day_or_month(case: Case, at: int, order: str) -> Iterator[Doubt]:
    if case.options.date_order or dates.settled_order(case.survey, at):
        return
    for cell in list(dates.two_way_dates(case.survey, at))[:1]:
        first = "month" if order == "mdy" else "day"
        yield case.doubt(
            at,
            f"In {cell!r}, day and month could be either. It was read with the {first} first, "
            "which lies nearer to the start.",
            Choice.of("the day comes first", date_order="dmy"),
            Choice.of("the month comes first", date_order="mdy"),
        )


def _days_or_minutes(case: Case, at: int) -> Iterator[Doubt]:
    scenario = case.scenario
    has_one = np.isfinite(scenario.due)
    are_bare = all(cell[-1].isdigit() for cell in case.survey.sample(at))
    if not scenario.time_unit or not are_bare or not (scenario.due[has_one] > 0).any():
        return
    faster, slower = np.sort([scenario.pa, scenario.pb], axis=0)
    own_work = scenario.quantity * slower + faster
    cannot_be_met = (scenario.due < own_work)[has_one].all() and has_one.sum() > 1
    title = case.table.titles[at]
    is_titled_so = plain(title).endswith(("day", "days")) and has(title, "date")
    if is_titled_so or (cannot_be_met and scenario.start):
        question = (
            f"The numbers have no unit, and seem small. They were read as {scenario.time_unit}."
        )
        yield case.doubt(at, question, *case.units_of_a_due_date(at))


def decimal_marks(case: Case) -> Iterator[Doubt]:
    """A cell like 1,250 that no other cell of its table settles."""
    for at, cell in list(case.reading.assumed.items())[:1]:
        mark = cell[-4]
        own, other = ("point", "comma") if mark == "." else ("comma", "point")
        yield case.doubt(
            at,
            f"In {cell}, the {own} could mark decimals or thousands. It was read as decimals.",
            Choice.of(f"it is {float(cell.replace(mark, '.')):g}", decimal=own),
            Choice.of(f"it is {cell.replace(mark, '')}", decimal=other),
        )


def unknown_statuses(case: Case) -> Iterator[Doubt]:
    """Words in the column of the status that could mean that an order is closed."""
    column = case.mapping.columns.get("status")
    if column is None:
        return
    is_skipped = any(column.at in case.survey.find(title) for title, _ in case.options.skip)
    texts = case.texts(column.at)
    is_settled = is_skipped or case.is_stated("status") or len(texts) == 1
    unknown = unknown_words(case)
    # A saved mapping has all the words that were there, so any other is new.
    if not unknown or (is_settled and case.options.titles is None):
        return
    groups = [[text] for text in unknown[:_MOST_WORDS]]
    if 1 < len(unknown) < len(texts):
        groups.append(unknown)
    elif 2 < len(unknown) < _MOST_WORDS:
        groups += [[other for other in unknown if other != text] for text in unknown]
    title = case.table.reference(column.at)

    def leaving_out(means: str, closed: list[str]) -> Choice:
        live = [
            text for text in unknown if text not in closed and (case.options.titles or not closed)
        ]
        skip = [f"{title}={text}" for text in closed]
        return Choice.of(means, skip=skip, read_as=[f"{title}: {text}={LIVE}" for text in live])

    question = f"Are the orders with {some_of(unknown)} still to be made? They were planned."
    choices = [leaving_out(f"those with {some_of(group)} are not", group) for group in groups]
    yield case.doubt(column.at, question, leaving_out("they all are", []), *choices)


def unknown_words(case: Case) -> list[str]:
    """The statuses of planned jobs that are not known to mean that an order is open."""
    texts = case.texts(case.mapping.columns["status"].at)[:_MOST_STATUSES]
    return [text for text in texts if text and not meanings.is_live(text)]


def look_alike_families(case: Case) -> Iterator[Doubt]:
    """Families that differ only in their spelling, and so get a set-up between them."""
    at = case.mapping.at("family")
    if at is None or not case.mapping.columns.keys() & SETUPS:
        return
    title = case.table.reference(at)
    pairs = [
        pair
        for pair in spelt_alike(case.scenario.family)
        if (title, pair[1]) not in case.options.read_as
    ]
    if pairs:
        yield case.doubt(
            at,
            f"Are {shorten(pairs[0][0])} and {shorten(pairs[0][1])} one family? "
            "They were read as two.",
            *_one_or_two(title, pairs),
        )


def look_alike_jobs(case: Case) -> Iterator[Doubt]:
    """In a routing, two jobs for one machine each whose names differ only in their spelling."""
    if not case.mapping.has_a_row_per_operation or case.table.key is not None:
        return
    at = case.mapping.columns["name"].at
    title = case.table.reference(at)
    only = dict(zip(case.scenario.names, case.scenario.only, strict=True))
    pairs = [
        (usual, odd)
        for usual, odd in spelt_alike(tuple(name for name in only if only[name]))
        if only[usual] != only[odd] and (title, odd) not in case.options.read_as
    ]
    if pairs:
        yield case.doubt(
            at,
            f"Are {shorten(pairs[0][0])} and {shorten(pairs[0][1])} one job? "
            "They were read as two, for one machine each.",
            *_one_or_two(title, pairs),
        )


def _one_or_two(title: str, pairs: list[tuple[str, str]]) -> tuple[Choice, Choice]:
    return (
        Choice.of("they are one", read_as=[f"{title}: {odd}={usual}" for usual, odd in pairs]),
        Choice.of("they are two", read_as=[f"{title}: {odd}={odd}" for _, odd in pairs]),
    )


def spelt_alike(names: tuple[str | None, ...]) -> list[tuple[str, str]]:
    """Each name that is spelt nearly like an earlier one, after that one."""
    first: dict[str, str] = {}
    pairs = [
        (first.setdefault(key_of(name), name), name) for name in filter(None, dict.fromkeys(names))
    ]
    return [(usual, odd) for usual, odd in pairs if usual != odd]
