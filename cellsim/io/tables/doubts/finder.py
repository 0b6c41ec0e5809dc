"""All the doubts about a table that has been read."""

from collections.abc import Iterator

from cellsim.io.tables.doubts import cells, times
from cellsim.io.tables.doubts.case import Case
from cellsim.io.tables.doubts.unused import further_statuses, unused_columns
from cellsim.messages.errors import shorten
from cellsim.model.doubts import Choice, Doubt

_MOST_SUCCESSORS = 3
_MAY_BE_WORDS = ("name", "family", "status", "due", "release")


def find_doubts(case: Case) -> list[Doubt]:
    """The doubts, with those first that can do the most harm."""
    finders = (
        _columns_gone,
        times.not_two_machines,
        unused_columns,
        times.times_for_the_order,
        cells.decimal_marks,
        cells.unknown_statuses,
        further_statuses,
        times.setups_without_a_unit,
        cells.dates_or_numbers,
        cells.gaps,
        cells.blank_quantities,
        times.idle_setups,
        times.other_work_centres,
        cells.look_alike_families,
        cells.look_alike_jobs,
    )
    return [doubt for find in finders for doubt in find(case)]


def _columns_gone(case: Case) -> Iterator[Doubt]:
    """Columns that were there when the mapping was saved."""
    options = case.options
    present = {title.casefold() for title in case.table.titles}
    for title in dict.fromkeys(options.titles or ()):
        if not title or title.casefold() in present or title in options.dismissed:
            continue
        roles = [role for role, stated in options.columns.items() if stated == title]
        what = f", which gave the {' and '.join(roles)}," if roles else ""
        choices = [*_successors(case, title, roles), Choice.of("it is not needed", ignore=title)]
        question = f"This column{what} has gone since the mapping was saved."
        yield Doubt(shorten(title, 100), question, choices)


def _successors(case: Case, title: str, roles: list[str]) -> Iterator[Choice]:
    """The new columns that could take over the roles of one that has gone."""
    for at in [at for at in case.unused if at in case.survey.new][:_MOST_SUCCESSORS]:
        if roles and (case.survey.holds_numbers(at) or roles[0] in _MAY_BE_WORDS):
            columns = [f"{role}={case.table.reference(at)}" for role in roles]
            means = f"it is now titled {shorten(case.table.label(at))}"
            yield Choice.of(means, columns=columns, ignore=title)
