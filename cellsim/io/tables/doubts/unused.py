"""Doubts about columns that were left aside, found from their values in any language."""

from collections.abc import Iterator
from dataclasses import replace

from cellsim.io.tables import meanings
from cellsim.io.tables.doubts.case import Case, Suspicion
from cellsim.io.tables.doubts.cells import LIVE
from cellsim.io.tables.doubts.unused_dates import as_dates, as_due_times
from cellsim.io.tables.doubts.unused_numbers import as_counts, as_setups
from cellsim.io.tables.read.priorities import priorities_in
from cellsim.io.tables.values.priorities import priorities_of
from cellsim.messages.errors import shorten, some_of
from cellsim.model.doubts import Choice, Doubt

_MOST_COLUMNS = 200
_MOST_STATUSES = 1_000
# For these, a title is all the evidence that there can be.
_ROLES_BY_TITLE = ("family", "tray", "status", "weight", "share", "due", "release")


def unused_columns(case: Case) -> Iterator[Doubt]:
    """A doubt for each column that is left aside, and would change the plan in some role."""
    survey = case.survey
    for at in case.unused[:_MOST_COLUMNS]:
        is_unseen = case.table.body.is_hidden(at) and not survey.role_by_title(at)
        if is_unseen and at not in survey.new:
            continue
        if doubt := _as_priorities(case, at):
            yield doubt
            continue
        suspects = (as_dates, as_due_times, _as_a_status, as_counts, as_setups)
        found = [each for suspect in suspects if (each := suspect(case, at))]
        found = found or list(filter(None, [_as_its_title_says(case, at)]))
        choices = [choice for each in found for choice in each.choices]
        if at in survey.new:
            question = "This column is new since the mapping was saved, and was left aside."
        elif found:
            question = f"{found[0].question} It was left aside."
        else:
            continue
        yield case.doubt(at, question, *choices, case.ignoring(at))


def further_statuses(case: Case) -> Iterator[Doubt]:
    """Where rows are skipped by one word of a column, another may mean much the same."""
    with_a_role = {column.at for column in case.mapping.columns.values()}
    for at in sorted({at for at, _ in case.mapping.skip} - with_a_role):
        if found := _as_a_status(case, at):
            title = case.table.reference(at)
            live = [f"{title}: {text}={LIVE}" for text in _closed_words(case, at)]
            yield case.doubt(
                at, found.question, *found.choices, Choice.of("it does not", read_as=live)
            )


def _as_priorities(case: Case, at: int) -> Doubt | None:
    """Priorities could weigh the lateness, in a table that has due dates and no weights."""
    is_of_use = case.scenario.book.has_due_dates
    is_of_use &= case.mapping.columns.keys().isdisjoint(("weight", "priority"))
    if not is_of_use or not meanings.heads_priorities(case.table.titles[at]):
        return None
    found = priorities_in(case.table, case.mapping, at)
    if isinstance(found, str) or not found.urgent:
        return None
    urgent = some_of(sorted(found.urgent), 3)
    choices = [case.using(f"it should, with {urgent} the most urgent", "priority", at)]
    other = priorities_of(case.texts(at), highest_first=True)
    if not isinstance(other, str) and other.urgent and other.urgent != found.urgent:
        means = f"it should, with {some_of(sorted(other.urgent), 3)} the most urgent"
        choices.append(case.using(means, "priority", at, assume="most_urgent=highest"))
    question = "Should an urgent order's lateness count for more? All were planned alike."
    doubt = case.doubt(at, question, *choices, case.ignoring(at))
    return replace(doubt, is_minor=at not in case.survey.new)


def _as_its_title_says(case: Case, at: int) -> Suspicion | None:
    """A column that is new, or that has a rival with a like title and other values."""
    role = case.survey.role_by_title(at)
    if role not in _ROLES_BY_TITLE or not any(case.cells(at)):
        return None
    choices = [case.using(f"it gives the {role}", role, at)]
    if at in case.survey.new:
        return Suspicion("", choices)
    rival = case.mapping.columns.get(role)
    if rival is None or case.cells(rival.at) == case.cells(at):
        return None
    # A saved mapping states every role, and ignores the columns that are settled.
    if case.is_stated(role) and case.options.titles is None:
        return None
    label = shorten(case.table.label(rival.at))
    return Suspicion(f"Does this give the {role}, in place of {label}?", choices)


def _as_a_status(case: Case, at: int) -> Suspicion | None:
    if case.survey.holds_numbers(at) or not case.survey.is_of_the_orders(at):
        return None
    closed = _closed_words(case, at)
    if not closed or len(closed) == len(case.texts(at)):
        return None
    skip = [f"{case.table.reference(at)}={text}" for text in closed]
    return Suspicion(
        f"Does {some_of(closed)} here mean that an order needs no more work?",
        [Choice.of("it does, and those rows are to be left out", skip=skip)],
    )


def _closed_words(case: Case, at: int) -> list[str]:
    return list(filter(meanings.is_closed, case.texts(at)[:_MOST_STATUSES]))
