"""Finds the columns of a log by their titles."""

import re
from collections.abc import Mapping, Sequence

from cellsim.io.tables.grid import Grid
from cellsim.io.tables.options import pick
from cellsim.io.tables.titles import plain
from cellsim.messages.errors import InputError, did_you_mean, option, shorten, some_of

_ROWS_SEARCHED = 30
_OF_A_TIME = r"(?: ?(?:time|date|datetime|timestamp|at|zeit|datum|termin))?"
_OF_A_NAME = r"(?: ?(?:id|no|nr|number|nummer|name))?"
# For each role, the titles that have it. A later pattern counts only if no earlier one fits.
_TITLES = {
    "job": (
        rf"(?:job|order|work order|case|auftrag\w*|entity|patient|customer){_OF_A_NAME}",
        rf"(?:part|item|lot|batch|product|teil){_OF_A_NAME}|id|name",
    ),
    "resource": (
        rf"(?:resource|ressource|machine|maschine|station"
        rf"|work ?cent(?:er|re)|arbeitsplatz|server){_OF_A_NAME}",
        rf"(?:stage|lane|activity|process|operation){_OF_A_NAME}",
    ),
    "start": (rf"(?:\w+ )?(?:start(?:ed)?|beginn?|anfang){_OF_A_TIME}|from|von",),
    "finish": (
        rf"(?:\w+ )?(?:finish(?:ed)?|ende?|ended|stop|completed?|completion){_OF_A_TIME}|to|bis",
    ),
    "duration": ("duration|dauer",),
    "date": ("date|day|datum|tag",),
    "time": ("time|timestamp|t|zeit|zeitpunkt",),
    "event": (r"event(?: type)?|ereignis|lifecycle(?: transition)?",),
    "kind": ("kind|activity type|art",),
    "unit": ("unit",),
    "part": ("part",),
}
_IS_A_DATE = re.compile("date|datum")

Columns = dict[str, list[int]]  # a time may stand in two, a date and a time of day


def titles_and_columns(grid: Grid, named: Mapping[str, str | int]) -> tuple[int, Columns]:
    """The row of the titles, and the columns of each role that the log has."""
    for role in named:
        if role not in _TITLES:
            raise InputError(
                f"a log has no role {shorten(role)!r}.{did_you_mean(role, _TITLES)} The roles are "
                f"{', '.join(_TITLES)}."
            )
    if not len(grid):
        raise InputError("it is empty.")
    given = {str(title).casefold() for title in named.values()}

    def likeness(row: int) -> int:
        titles = grid.row(row)
        return sum(bool(_fitting(role, titles)) for role in _TITLES) + len(
            given & set(map(str.casefold, titles))
        )

    top = max(range(min(len(grid), _ROWS_SEARCHED)), key=likeness)
    titles = grid.cells[top].tolist()
    columns = {role: [pick(title, titles, "column")] for role, title in named.items()}
    for role in _TITLES:
        taken = {at for each in columns.values() for at in each}
        if role not in columns and (
            found := [at for at in _fitting(role, titles) if at not in taken]
        ):
            columns[role] = _one_of(role, found, titles)
    _check_complete(columns, titles)
    return top, columns


def _fitting(role: str, titles: Sequence[str]) -> list[int]:
    for pattern in _TITLES[role]:
        if found := [at for at, title in enumerate(titles) if re.fullmatch(pattern, plain(title))]:
            return found
    return []


def _one_of(role: str, found: list[int], titles: Sequence[str]) -> list[int]:
    dates = [at for at in found if _IS_A_DATE.search(plain(titles[at]))]
    if len(found) == 1:
        return found
    if role in ("start", "finish") and len(found) == 2 and len(dates) == 1:
        return [*dates, *(at for at in found if at not in dates)]
    choices = some_of([repr(titles[at]) for at in found])
    raise InputError(
        f"any of {choices} could be the {role}. Name it with "
        f"{option('columns', f'{role}={titles[found[-1]]}')}."
    )


def _check_complete(columns: Columns, titles: Sequence[str]) -> None:
    is_of_events = "start" not in columns and ("event" in columns or "time" in columns)
    needed = ["job", "resource", *(["time", "event"] if is_of_events else ["start"])]
    if not is_of_events and "duration" not in columns:
        needed.append("finish")
    if lacking := [role for role in needed if role not in columns]:
        raise InputError(
            f"no column is known to be the {' or the '.join(lacking)}; the titles are "
            f"{some_of(list(map(repr, filter(None, titles))), 8)}. A log has job, resource, start "
            "and finish, or else time, resource, job and event. Name a column with "
            f"{option('columns', f'{lacking[0]}=TITLE')}."
        )
