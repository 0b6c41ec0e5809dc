"""Doubts about columns that were left aside, found from their values in any language."""

from collections.abc import Iterator

import numpy as np

from cellsim.io.tables import meanings
from cellsim.io.tables.detect import dates
from cellsim.io.tables.doubts.case import Case
from cellsim.io.tables.grid import SAMPLE
from cellsim.io.tables.mapping import MOMENTS, SETUPS, TIMES
from cellsim.io.tables.options import ANY_OTHER
from cellsim.io.tables.read.cells import without_pieces
from cellsim.io.tables.titles import consists_of, has
from cellsim.io.tables.values.numbers import BLANKS, rough_value
from cellsim.io.tables.values.units import unit_in
from cellsim.messages.errors import shorten, some_of
from cellsim.model.dates import written_date
from cellsim.model.doubts import Choice, Doubt
from cellsim.model.limits import MAX_PARTS

_MOST_COLUMNS = 200
_MOST_STATUSES = 1_000
_BASE_QUANTITIES = {1, 10, 100, 1_000, 10_000}

# A question, and the answers to it other than that the column does not matter.
Suspicion = tuple[str, list[Choice]]


def unused_columns(case: Case) -> Iterator[Doubt]:
    """A doubt for each column that is left aside, and would change the plan in some role."""
    survey = case.survey
    for at in case.unused[:_MOST_COLUMNS]:
        is_unseen = case.table.body.is_hidden(at) and not survey.role_by_title(at)
        if is_unseen and at not in survey.new:
            continue
        found = [each for suspect in _SUSPECTS if (each := suspect(case, at))]
        choices = [choice for _, own in found for choice in own]
        if at in survey.new:
            question = "This column is new since the mapping was saved, and was left aside."
            choices = choices or _by_its_title(case, at)
        elif found:
            question = f"{found[0][0]} It was left aside."
        else:
            continue
        yield case.doubt(at, question, *choices, case.ignoring(at))


def _by_its_title(case: Case, at: int) -> list[Choice]:
    role = case.survey.role_by_title(at)
    if role not in ("family", "status", "weight", "share"):
        return []
    return [case.using(f"it is the {role}", role, at)]


def _as_dates(case: Case, at: int) -> Suspicion | None:
    title = case.table.titles[at]
    survey = case.survey
    role = survey.role_by_title(at)
    is_dated = dates.surely_holds_dates(survey, at) or (
        has(title, "date") and dates.may_hold_dates(survey, at)
    )
    if not is_dated or not survey.is_of_the_orders(at):
        return None
    if role not in MOMENTS and has(title, "past") and not has(title, "wanted", "due"):
        return None
    start = case.scenario.start
    needs = {} if start else case.a_start(at)
    when = f", and the cell starts at {needs['start']}" if needs else ""
    due = case.using(f"they are due dates{when}", "due", at, **needs)
    release = case.using(f"no work may begin before them{when}", "release", at, **needs)
    if role in MOMENTS and role not in case.mapping.columns and needs:
        question = "It holds dates, which can be used only if you say when the cell starts."
        return question, [due if role == "due" else release]
    if _is_filled_once_closed(case, at):
        skip = f"{case.table.reference(at)}={ANY_OTHER}"
        return "Does a date here mean that the order is closed?", [Choice.of("it does", skip=skip)]
    is_past = start and all(
        _year_and_day(cell) < (start.year, start.month, start.day)
        for cell in dates.dated_cells(survey, at)
    )
    choices = []
    if "due" not in case.mapping.columns or role == "due":
        choices.append(due)
    if ("release" not in case.mapping.columns or role == "release") and not is_past:
        choices.append(release)
    return ("Are these due dates or releases?", choices) if choices else None


def _is_filled_once_closed(case: Case, at: int) -> bool:
    title = case.table.titles[at]
    return consists_of(
        title, ["closed"], ["date", "time", "filler", "actual"]
    ) and "" in case.cells(at)


def _year_and_day(cell: str) -> tuple[int, int, int]:
    """A date's fields for a rough comparison; late ones where it cannot be told."""
    written = written_date(cell)
    if not written or len(written.year) < 4:
        return 9999, 0, 0
    month, day = written.month, written.day
    if written.may_be_swapped:
        month, day = sorted((month, day), reverse=max(month, day) <= 12)
    return int(written.year), month, day


def _as_due_times(case: Case, at: int) -> Suspicion | None:
    title = case.table.titles[at]
    if "due" in case.mapping.columns or not has(title, "due") or not _numbers(case, at):
        return None
    return "Are these due dates?", [
        case.using(choice.means, "due", at, units=choice.settings[0][1])
        for choice in case.units_of_a_due_date(at)
    ]


def _as_a_status(case: Case, at: int) -> Suspicion | None:
    if case.survey.holds_numbers(at) or not case.survey.is_of_the_orders(at):
        return None
    texts = list(dict.fromkeys(case.table.body.cells[case.reading.rows.first, at].tolist()))
    closed = list(filter(meanings.is_closed, texts[:_MOST_STATUSES]))
    if not closed or len(closed) == len(texts):
        return None
    skip = [f"{case.table.reference(at)}={text}" for text in closed]
    question = f"Does {some_of(closed)} here mean that an order needs no more work?"
    return question, [Choice.of("it does, and those rows are to be left out", skip=skip)]


def _as_setups(case: Case, at: int) -> Suspicion | None:
    title = case.table.titles[at]
    mapping = case.mapping
    is_titled_so = case.survey.role_by_title(at) == meanings.SETUP
    free = [side for side, role in enumerate(SETUPS) if role not in mapping.columns or is_titled_so]
    if not free or not _may_be_times(case, at, is_titled_so):
        return None
    if mapping.has_a_row_per_operation:
        time = Choice.of(
            "it is the time of a part",
            columns=f"time={case.table.reference(at)},setup={case.table.reference(mapping.columns['pa'].at)}",
        )
        both = case.using("they are each operation's set-up", "setup", at)
        return "Are these set-up times?", [both] if is_titled_so else [both, time]
    machines = mapping.machine_titles(case.table)
    side = meanings.shares_a_word(title, machines)
    choices = [
        case.using(f"they are set-ups of {shorten(machines[each])}", SETUPS[each], at)
        for each in ([side] if side in free and side is not None else free)
    ]
    if len(choices) == 2:
        choices.insert(0, case.using("they are set-ups of both machines", "setup", at))
    return "Are these set-up times?", choices


def _may_be_times(case: Case, at: int, is_titled_a_setup: bool) -> bool:
    title = case.table.titles[at]
    machines = [case.table.titles[case.mapping.columns[role].at] for role in TIMES]
    cells = [cell for cell in case.cells(at) if cell not in (*BLANKS, "0")]
    if not cells or not case.survey.holds_numbers(at) or _is_another_machine(case, at):
        return False
    if is_titled_a_setup:
        others = [
            case.table.titles[each] for each in case.unused if _is_another_machine(case, each)
        ]
        return not any(meanings.machine_named(title, (other, "")) == 0 for other in others)
    unit = unit_in(title)
    if (
        meanings.changes_no_plan(title)
        or case.survey.of_no_time([at])
        or (unit and not unit.seconds)
    ):
        return False
    if (
        dates.surely_holds_dates(case.survey, at)
        or _is_an_index(case, at)
        or case.survey.holds_codes(at)
    ):
        return False
    shares_a_word = meanings.shares_a_word(title, (machines[0], machines[1])) is not None
    has_units = not all(cell[-1].isdigit() and ":" not in cell for cell in cells)
    # Beside machines whose titles say no more, it is as likely a time as they are.
    is_like_them = not any(map(meanings.says_it_is_a_time, machines))
    return meanings.says_it_is_a_time(title) or shares_a_word or has_units or is_like_them


def _is_another_machine(case: Case, at: int) -> bool:
    """Whether a column is one of a series such as M1, M2, M3, or of a table without titles."""
    title = case.table.titles[at]
    stem, rank = meanings.stem_and_rank(title)
    own_stem, own_rank = meanings.stem_and_rank(case.table.titles[case.mapping.columns["pa"].at])
    is_in_series = (
        (rank or title.isdigit()) and own_rank and stem == own_stem and (stem or title.isdigit())
    )
    return not case.table.has_header or meanings.names_a_machine(title) or bool(is_in_series)


def _as_counts(case: Case, at: int) -> Suspicion | None:
    title = case.table.titles[at]
    survey = case.survey
    numbers = np.array(_numbers(case, at))
    if not numbers.any() or (numbers % 1 != 0).any() or numbers.min() < 0:
        return None
    is_no_count = (
        meanings.changes_no_plan(title)
        or meanings.says_it_is_a_time(title)
        or has(title, "setup", "due")
    )
    if is_no_count or _is_another_machine(case, at) or _is_an_index(case, at):
        return None
    if numbers.sum() > MAX_PARTS or survey.holds_codes(at) or _is_money(case, at):
        return None
    columns = case.mapping.columns
    is_of_the_order = survey.is_of_the_orders(at) and _is_one_value_a_job(case, at)
    quantity = case.using("it is the quantity", "quantity", at)
    if "quantity" not in columns and "remaining" not in columns:
        is_telling = is_of_the_order and (numbers != 1).any()
        return ("Is this the number of parts?", [quantity]) if is_telling else None
    ordered = case.reading.ordered[: len(numbers)]
    is_within = (numbers <= ordered).all() and (numbers < ordered).any()
    choices = []
    if is_within and survey.is_of_the_orders(at) and "remaining" not in columns:
        if "done" not in columns:
            choices.append(case.using("they are done already", "done", at))
        choices.append(case.using("only they are still to be made", "remaining", at))
    is_a_base = (
        is_within
        or set(numbers.tolist()) <= _BASE_QUANTITIES
        or has(title, "base", meanings.LOT_SIZE)
    )
    has_a_basis = "base_quantity" in columns or (survey.options.times_per and at not in survey.new)
    if is_a_base and numbers.min() >= 1 and numbers.max() > 1 and not has_a_basis:
        choices.append(case.using("the times are for so many parts", "base_quantity", at))
    if has(title, "quantity") and is_of_the_order and (numbers != ordered).any():
        choices.append(quantity)
    return ("Does this count parts?", choices) if choices else None


def _numbers(case: Case, at: int) -> list[float]:
    """The first jobs' numbers in a column, with 0 for a blank; none if one is something else."""
    numbers = [
        0 if cell in BLANKS else rough_value(without_pieces(cell)) for cell in case.cells(at)
    ]
    return numbers if np.isfinite(numbers).all() else []


def _is_money(case: Case, at: int) -> bool:
    """Whether a spreadsheet shows the numbers as money, or they are written with cents."""
    has_cents = all(cell[-3:-2] in (".", ",") for cell in case.survey.sample(at))
    return has_cents or case.survey.is_shown_as_no_time(at)


def _is_an_index(case: Case, at: int) -> bool:
    numbers = _numbers(case, at)
    rises = bool(numbers) and bool((np.diff(numbers) > 0).all())
    is_titled_so = case.survey.is_an_index(at)
    return (is_titled_so and (rises or has(case.table.titles[at], "index"))) or (
        at == 0 and case.survey.numbers_the_rows(at)
    )


def _is_one_value_a_job(case: Case, at: int) -> bool:
    rows = case.reading.rows.only(slice(SAMPLE))
    on_ma, on_mb = (case.table.body.cells[each, at] for each in (rows.on_ma, rows.on_mb))
    return bool(
        (
            (on_ma == on_mb)
            | (on_ma == "")
            | (on_mb == "")
            | (np.minimum(rows.on_ma, rows.on_mb) < 0)
        ).all()
    )


_SUSPECTS = (_as_dates, _as_due_times, _as_a_status, _as_counts, _as_setups)
