"""What a column of numbers that was left aside may be: set-ups, or a count of parts."""

import numpy as np

from cellsim.io.tables import machine_words, meanings
from cellsim.io.tables.detect import dates
from cellsim.io.tables.doubts.case import Case, Suspicion
from cellsim.io.tables.grid import SAMPLE
from cellsim.io.tables.mapping import ORDER_ROLES, SETUPS, TIMES
from cellsim.io.tables.read.rows import NO_ROW
from cellsim.io.tables.titles import has
from cellsim.io.tables.values.numbers import BLANKS, is_number
from cellsim.io.tables.values.units import unit_in
from cellsim.messages.errors import shorten
from cellsim.model.doubts import Choice
from cellsim.model.limits import MAX_PARTS

_BASE_QUANTITIES = {1, 10, 100, 1_000, 10_000}
_ARE_THEY_SETUPS = "Are these set-up times?"


def as_setups(case: Case, at: int) -> Suspicion | None:
    """The machines whose set-ups a column of times may hold."""
    mapping = case.mapping
    is_titled_so = case.survey.role_by_title(at) == meanings.SETUP
    free = [side for side, role in enumerate(SETUPS) if role not in mapping.columns or is_titled_so]
    if not free or not _holds_amounts(case, at):
        return None
    if is_titled_so and _is_for_another_machine(case, at):
        return None
    if not is_titled_so and not _may_be_times(case, at):
        return None
    if mapping.has_a_row_per_operation:
        return Suspicion(_ARE_THEY_SETUPS, _in_a_routing(case, at, is_titled_so))
    return Suspicion(_ARE_THEY_SETUPS, _for_the_machines(case, at, free))


def _in_a_routing(case: Case, at: int, is_titled_a_setup: bool) -> list[Choice]:
    choices = [case.using("they are each operation's set-up", "setup", at)]
    if not is_titled_a_setup:
        own, other = map(case.table.reference, (at, case.mapping.columns["pa"].at))
        choices.append(Choice.of("it is the time of a part", columns=f"time={own},setup={other}"))
    return choices


def _for_the_machines(case: Case, at: int, free: list[int]) -> list[Choice]:
    machines = case.mapping.machine_titles(case.table)
    named = machine_words.shares_a_word(case.table.titles[at], machines)
    choices = [
        case.using(f"they are set-ups of {shorten(machines[side])}", SETUPS[side], at)
        for side in [side for side in free if side == named] or free
    ]
    if len(choices) == 2:
        choices.insert(0, case.using("they are set-ups of both machines", "setup", at))
    return choices


def _holds_amounts(case: Case, at: int) -> bool:
    is_filled = any(is_number(cell) and cell != "0" for cell in case.cells(at))
    return is_filled and case.survey.holds_numbers(at) and not _is_another_machine(case, at)


def _is_for_another_machine(case: Case, at: int) -> bool:
    titles = case.table.titles
    others = [titles[each] for each in case.unused if _is_another_machine(case, each)]
    return any(machine_words.machine_named(titles[at], (other, "")) == 0 for other in others)


def _may_be_times(case: Case, at: int) -> bool:
    survey = case.survey
    title = survey.titles[at]
    unit = unit_in(title)
    if meanings.changes_no_plan(title) or survey.of_no_time([at]) or (unit and not unit.seconds):
        return False
    if dates.surely_holds_dates(survey, at) or _is_an_index(case, at) or survey.holds_codes(at):
        return False
    ma, mb = (survey.titles[case.mapping.columns[role].at] for role in TIMES)
    if (
        meanings.says_it_is_a_time(title)
        or machine_words.shares_a_word(title, (ma, mb)) is not None
    ):
        return True
    cells = [cell for cell in case.cells(at) if cell not in BLANKS]
    has_units = any(":" in cell or not cell[-1].isdigit() for cell in cells)
    # Beside machines whose titles say no more, it is as likely a time as they are.
    return has_units or not any(map(meanings.says_it_is_a_time, (ma, mb)))


def _is_another_machine(case: Case, at: int) -> bool:
    """Whether a column is one of a series such as M1, M2, M3, or of a table without titles."""
    titles = case.table.titles
    if not case.table.has_header or meanings.names_a_machine(titles[at]):
        return True
    stem, rank = meanings.stem_and_rank(titles[at])
    stem_of_ma, rank_of_ma = meanings.stem_and_rank(titles[case.mapping.columns["pa"].at])
    is_numbered = titles[at].isdigit() or bool(stem and rank)
    return is_numbered and bool(rank_of_ma) and stem == stem_of_ma


def as_counts(case: Case, at: int) -> Suspicion | None:
    """What a column of whole numbers may count."""
    if not _may_count_parts(case, at):
        return None
    numbers = case.numbers(at)
    used = case.mapping.columns
    is_of_the_order = case.survey.is_of_the_orders(at) and _is_one_value_a_job(case, at)
    quantity = case.using("it is the quantity", "quantity", at)
    if "quantity" not in used and "remaining" not in used:
        is_telling = is_of_the_order and (numbers != 1).any()
        return Suspicion("Is this the number of parts?", [quantity]) if is_telling else None
    ordered = case.reading.ordered[: len(numbers)]
    is_within = bool((numbers <= ordered).all() and (numbers < ordered).any())
    choices = []
    if is_within and case.survey.is_of_the_orders(at) and "remaining" not in used:
        if "done" not in used:
            choices.append(case.using("these parts are done already", "done", at))
        elif "done_a" not in used:
            choices.append(case.using("these parts are through the first machine", "done_a", at))
        choices.append(case.using("only these parts are still to be made", "remaining", at))
    if _may_be_a_base_quantity(case, at, is_within):
        choices.append(case.using("the times are for so many parts", "base_quantity", at))
    if has(case.table.titles[at], "quantity") and is_of_the_order and (numbers != ordered).any():
        choices.append(quantity)
    if choices and "tray" not in used and numbers.min() >= 1:
        choices.append(case.using("so many pieces travel together on a tray", "tray", at))
    return Suspicion("Does this count parts?", choices) if choices else None


def _may_count_parts(case: Case, at: int) -> bool:
    survey = case.survey
    title = survey.titles[at]
    numbers = case.numbers(at)
    if not numbers.any() or (numbers % 1).any() or numbers.min() < 0 or numbers.sum() > MAX_PARTS:
        return False
    if survey.role_by_title(at) in set(ORDER_ROLES) - {"quantity"} or has(title, "setup", "due"):
        return False
    if meanings.changes_no_plan(title) or meanings.says_it_is_a_time(title):
        return False
    has_cents = all(cell[-3:-2] in (".", ",") for cell in survey.sample(at))
    if has_cents or survey.is_shown_as_no_time(at) or survey.holds_codes(at):
        return False
    return not _is_another_machine(case, at) and not _is_an_index(case, at)


def _may_be_a_base_quantity(case: Case, at: int, is_within_the_quantity: bool) -> bool:
    numbers = case.numbers(at)
    is_stated = case.options.times_per and at not in case.survey.new
    if "base_quantity" in case.mapping.columns or is_stated:
        return False
    if numbers.min() < 1 or numbers.max() == 1:
        return False
    is_titled_so = has(case.table.titles[at], "base", meanings.LOT_SIZE)
    return is_within_the_quantity or is_titled_so or set(numbers.tolist()) <= _BASE_QUANTITIES


def _is_an_index(case: Case, at: int) -> bool:
    if at == 0 and case.survey.numbers_the_rows(at):
        return True
    numbers = case.numbers(at)
    rises = bool(numbers.size and (np.diff(numbers) > 0).all())
    return case.survey.is_an_index(at) and (rises or has(case.table.titles[at], "index"))


def _is_one_value_a_job(case: Case, at: int) -> bool:
    """Whether no job has one value in its row for Ma, and another in that for Mb."""
    rows = case.reading.rows.only(slice(SAMPLE))
    rows = rows.only((rows.on_ma != NO_ROW) & (rows.on_mb != NO_ROW))
    on_ma, on_mb = (case.table.body.cells[each, at] for each in (rows.on_ma, rows.on_mb))
    return bool(((on_ma == on_mb) | (on_ma == "") | (on_mb == "")).all())
