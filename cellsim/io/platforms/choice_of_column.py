"""Which column of a gradebook gets the marks, and on what scale."""

from cellsim.io.platforms.layouts import MarkColumn, points_in
from cellsim.io.platforms.names import namings_in
from cellsim.io.tables.options import numbered, pick
from cellsim.messages.errors import InputError, option
from cellsim.messages.wording import amount


def chosen_column(
    wanted: str | int | None, columns: list[MarkColumn], titles: list[str]
) -> MarkColumn:
    """The column for marks with this name or number, or else the only one."""
    if not columns:
        return _column_of_any_table(wanted, titles)
    names = [column.name for column in columns]
    if wanted is None and len(columns) > 1:
        raise InputError(
            f"it has {len(columns)} columns for marks. Pick one with {option('column')}: "
            f"{numbered(names)}."
        )
    if wanted is None:
        return columns[0]
    # Its whole title will do too, and so will the name without Moodle's "Assignment: ".
    called_so = [
        column
        for column in columns
        if str(wanted).casefold()
        in (titles[column.at].casefold(), column.name.partition(": ")[2].casefold())
    ]
    return called_so[0] if len(called_so) == 1 else columns[pick(wanted, names, "column for marks")]


def _column_of_any_table(wanted: str | int | None, titles: list[str]) -> MarkColumn:
    if wanted is None:
        raise InputError(
            "it has no column for marks as Moodle, Canvas and Blackboard export them. To fill in "
            f"another, name it with {option('column')}, and its maximum with {option('out_of')}."
        )
    at = pick(wanted, titles, "column")
    if namings_in([titles[at]]):
        raise InputError(f"the column {titles[at]!r} names the students. Name the one for marks.")
    return MarkColumn(at, titles[at])


def scale_of(column: MarkColumn, out_of: float | None) -> float:
    """The points for a score of 1."""
    if column.obstacle:
        raise InputError(column.obstacle)
    maximum = points_in(column.maximum)
    if out_of and maximum and out_of > maximum:
        raise InputError(
            f"{option('out_of')} is {amount(out_of)}, but the maximum of {column.name!r} is only "
            f"{amount(maximum)}."
        )
    if scale := out_of or maximum:
        return scale
    raise InputError(f"it states no maximum for {column.name!r}. Give it with {option('out_of')}.")
