"""Which sheet holds the jobs, or which two hold the orders and their parts."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from itertools import permutations
from typing import NamedTuple

import numpy as np

from cellsim.io.tables import meanings
from cellsim.io.tables.detect.dates import surely_holds_dates
from cellsim.io.tables.detect.header import find_table
from cellsim.io.tables.detect.machines import sure_machines
from cellsim.io.tables.detect.names import name_column
from cellsim.io.tables.detect.operations import routing_columns
from cellsim.io.tables.detect.survey import Survey
from cellsim.io.tables.formats.containers import (
    several_sheets,
    sheet_named,
    sheet_of,
    sheet_with_numbers,
)
from cellsim.io.tables.formats.sheets import Sheet
from cellsim.io.tables.grid import SAMPLE, Grid
from cellsim.io.tables.join import joined, key_of
from cellsim.io.tables.options import TableOptions
from cellsim.io.tables.table import Table
from cellsim.io.tables.titles import has, plain
from cellsim.io.tables.values.numbers import is_number
from cellsim.messages.errors import InputError, naming, option, shorten

# How sure it is that a table holds times.
_NO_TIMES, _NUMBERS, _TIMES = range(3)
_ROLES_OF_AN_ORDER = ("quantity", "remaining", "due", "release")
_MOST_COLUMNS = 100


class Candidate:
    """A sheet, and what its first rows show."""

    def __init__(self, sheet: Sheet, options: TableOptions) -> None:
        self.sheet = sheet
        self.survey: Survey | None = None
        with suppress(InputError):
            table = find_table(sheet.read(SAMPLE), TableOptions())
            self.survey = Survey(table, replace(options, jobs_in=None, titles=None))

    @cached_property
    def times(self) -> int:
        """How sure it is that the sheet holds the machines' times."""
        if self.survey is None:
            return _NO_TIMES
        with suppress(InputError):
            if routing_columns(self.survey):
                return _TIMES
        name = name_column(self.survey)
        titles = [self.survey.titles[at] for at in sure_machines(self.survey, name and name.at)]
        if sum(map(meanings.says_it_is_a_time, titles)) > 1:
            return _TIMES
        return _NUMBERS if len(titles) > 1 else _NO_TIMES

    @cached_property
    def has_orders(self) -> bool:
        """Whether the sheet has quantities or dates."""
        survey = self.survey
        return survey is not None and any(
            survey.role_by_title(at) in _ROLES_OF_AN_ORDER
            or (surely_holds_dates(survey, at) and not meanings.changes_no_plan(title))
            for at, title in enumerate(survey.titles[:_MOST_COLUMNS])
        )

    def orders_from(self, parts: "Candidate", options: TableOptions) -> bool:
        """Whether this sheet lists orders for what the other one has the times of."""
        if self.survey is None or parts is self or not parts.times:
            return False
        is_no_tie = self.times == parts.times == _NUMBERS and self.has_orders > parts.has_orders
        if self.times >= parts.times and not is_no_tie:
            return False
        with suppress(InputError):
            whole = find_table(parts.sheet.read(None), TableOptions())
            keys = _keys(self.survey.table, whole, options)
            return keys is not None and (self.has_orders or _adds_to(self.survey, keys[0]))
        return False


def _adds_to(orders: Survey, key: int) -> bool:
    """Whether a table has more than remarks: order names, or numbers without a role."""
    return any(
        (has(title, "job") and meanings.heads_jobs(title))
        or (orders.holds_numbers(at) and not orders.of_no_time([at]))
        for at, title in enumerate(orders.titles[:_MOST_COLUMNS])
        if at != key
    )


_Pair = tuple[Candidate, Candidate]  # orders, and the times of their parts


class Sheets(NamedTuple):
    """The sheets to read. ``passed_over`` has pairs of orders and parts that were not joined."""

    jobs: Sheet
    parts: Sheet | None
    passed_over: list[tuple[Sheet, Sheet]]


def choose_sheets(
    sheets: Sequence[Sheet], others: Sequence[Sheet], options: TableOptions, parts: Sheet | None
) -> Sheets:
    """Find the jobs' sheet and, unless it is given, that of the ``parts``.

    ``others`` are sheets that are known to hold neither.
    """
    stated = None if options.sheet is None else sheet_named(sheets, options.sheet)
    if len(sheets) == 1 or (stated and parts):
        return Sheets(stated or sheets[0], parts, [])
    taken = [*others, parts, stated]
    free = [each for each in sheets if _is_free(each, taken, options)]
    candidates = [Candidate(each, options) for each in filter(None, [stated, *free])]
    if parts:
        with_orders = [each.sheet for each in candidates if each.has_orders]
        return Sheets(_only(with_orders or free, sheets, "orders"), parts, [])
    pairs = [
        pair for pair in permutations(candidates, 2) if _belong_together(pair, stated, options)
    ]
    return _joined_sheets(pairs, stated, sheets) or _one_sheet(candidates, pairs, stated, sheets)


def _is_free(sheet: Sheet, taken: Sequence[Sheet | None], options: TableOptions) -> bool:
    return sheet.is_visible and sheet not in taken and sheet.name not in options.ignore


def _belong_together(pair: _Pair, stated: Sheet | None, options: TableOptions) -> bool:
    orders, times = pair
    return stated in (None, orders.sheet, times.sheet) and orders.orders_from(times, options)


def _joined_sheets(
    pairs: list[_Pair], stated: Sheet | None, sheets: Sequence[Sheet]
) -> Sheets | None:
    """The orders and their parts, if neither sheet could be meant on its own."""
    if stated:
        sure = [pair for pair in pairs if pair[0].sheet is stated and not pair[0].times]
    else:
        sure = [(orders, times) for orders, times in pairs if not times.has_orders]
    if not sure:
        return None
    jobs = _only([orders.sheet for orders, _ in sure], sheets, "orders")
    return Sheets(jobs, _only([times.sheet for _, times in sure], sheets, "times", "parts"), [])


def _one_sheet(
    candidates: list[Candidate], pairs: list[_Pair], stated: Sheet | None, sheets: Sequence[Sheet]
) -> Sheets:
    ordering = [orders for orders, _ in pairs]
    timed = [each.sheet for each in candidates if each.times and each not in ordering]
    jobs = stated or (_only(timed, sheets, "times") if timed else sheet_with_numbers(sheets))
    return Sheets(jobs, None, [(orders.sheet, times.sheet) for orders, times in pairs])


def sheet_of_parts(
    sheets: Sequence[Sheet], others: Sequence[Sheet], options: TableOptions
) -> Sheet:
    """The sheet with the times, in a file that is named as the table of parts."""
    free = [each for each in sheets if each.is_visible and each not in others]
    timed = [each for each in free if len(sheets) > 1 and Candidate(each, options).times]
    if len(timed) > 1:
        names = " or ".join(shorten(each.name) for each in timed[:6])
        raise InputError(
            f"several sheets hold times. Put # and the sheet's name after it: {names}."
        )
    return timed[0] if timed else sheet_with_numbers(sheets)


def _only(found: list[Sheet], sheets: Sequence[Sheet], what: str, keyword: str = "sheet") -> Sheet:
    distinct = list(dict.fromkeys(found))
    if len(distinct) > 1:
        raise several_sheets(what, sheets, distinct, keyword)
    return (distinct or sheets)[0]


def orders_with_parts(orders: Grid, parts: Grid, label: str, options: TableOptions) -> Table:
    """The two tables as one. ``label`` names the parts."""
    left = find_table(orders, options)
    with naming(label):
        right = find_table(parts, TableOptions(titles=options.titles))
    if not left.has_header or not right.has_header:
        raise InputError(f"to join it to {label}, both tables need a header.")
    if not (keys := _keys(left, right, options)):
        example = option("columns", "part=TITLE")
        raise InputError(
            f"none of its columns has the parts of {label}. Name the one that does with {example}."
        )
    return joined(left, right, keys, label)


def _keys(orders: Table, parts: Table, options: TableOptions) -> tuple[int, int] | None:
    """The column of each table that names the part: those that have the most names in common."""
    stated = options.columns.get("part", "")
    known = {
        at: set(map(key_of, set(parts.body.cells[:, at].tolist())))
        for at in [*parts.titled(stated), *_could_be_keys(parts)]
    }
    scores = {}
    for at in orders.titled(stated) or _could_be_keys(orders):
        names = set(map(key_of, orders.body.sample(at)))
        for other in known:
            titles = orders.titles[at], parts.titles[other]
            are_titled = all(map(meanings.heads_jobs, titles))
            are_alike = plain(titles[0]) == plain(titles[1]) != ""
            common = len(names & known[other])
            signs = [common > 0, are_titled, are_alike, bool(orders.titled(stated))]
            if 2 * common > len(names) or sum(signs) > 1:
                scores[at, other] = common > 0, are_titled, common, are_alike
    return max(scores, key=scores.__getitem__, default=None)


def _could_be_keys(table: Table) -> list[int]:
    survey = Survey(table, TableOptions())
    return [
        at
        for at, title in enumerate(table.titles[:_MOST_COLUMNS])
        if not survey.role_by_title(at) and not meanings.heads_machines(title)
        if meanings.heads_jobs(title) or meanings.heads_ids(title) or not _holds_amounts(survey, at)
    ]


def _holds_amounts(survey: Survey, at: int) -> bool:
    """Small numbers are found in two tables by chance."""
    return survey.holds_numbers(at) and not all(
        cell.isdigit() and len(cell) > 3 for cell in survey.sample(at)
    )


def two_blocks(grid: Grid, options: TableOptions) -> Table | None:
    """The table, if a sheet holds orders and times one below the other, with a gap between."""
    gaps = np.flatnonzero(np.diff(grid.row_numbers) > 1) + 1
    for row in gaps[:SAMPLE].tolist():
        titles = list(filter(None, grid.row(row)))
        if row < 2 or len(titles) < 2 or any(map(is_number, titles)):
            continue
        blocks = [grid.rows(rows).trimmed() for rows in (slice(row), slice(row, None))]
        upper, lower = (Candidate(sheet_of(each), options) for each in blocks)
        for orders, times in ((lower, upper), (upper, lower)):
            if orders.has_orders and orders.orders_from(times, options):
                return _blocks_joined(orders.sheet.read(None), times.sheet.read(None), options)
    return None


def _blocks_joined(orders: Grid, times: Grid, options: TableOptions) -> Table:
    """A block that adds dates to some of the jobs leaves none of the others out."""
    left = find_table(orders, TableOptions())
    right = find_table(replace(times, notes=()), TableOptions())
    keys = _keys(left, right, options)
    assert keys is not None
    label = f"the table at {times.place(0)}"
    if not has(left.titles[keys[0]], "part"):
        listed = set(map(key_of, left.body.cells[:, keys[0]].tolist()))
        rows = {name: row for row, name in enumerate(right.body.cells[:, keys[1]].tolist())}
        rows = {name: row for name, row in rows.items() if name and key_of(name) not in listed}
        added = np.full((len(rows), len(left.titles)), "", dtype=object)
        added[:, keys[0]] = list(rows)
        numbers = np.append(left.grid.row_numbers, right.body.row_numbers[list(rows.values())])
        cells = np.vstack([left.grid.cells, added])
        left = Table(replace(left.grid, cells=cells, row_numbers=numbers), has_header=True)
    return joined(left, right, keys, label)
