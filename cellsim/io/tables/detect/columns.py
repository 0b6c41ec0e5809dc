"""Which column holds the names, and which ones the machines' times."""

import re
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from cellsim.io.tables import words
from cellsim.io.tables.detect.header import Table
from cellsim.io.tables.detect.machine_choice import choose_two, in_full
from cellsim.io.tables.grid import DATA
from cellsim.io.tables.order_words import is_for_the_whole_lot
from cellsim.io.tables.values.durations import number_and_unit
from cellsim.io.tables.values.numbers import SHOWN_AS_NO_TIME, is_number
from cellsim.io.tables.values.units import unit_in
from cellsim.messages.errors import InputError, option, shorten, some_of
from cellsim.messages.wording import counted
from cellsim.model.clock import Ints


class Machine(NamedTuple):
    """A machine's times stand in one column, in these rows of the body: one for each job."""

    title: str
    column: int
    rows: Ints


class Layout(NamedTuple):
    """Where a table's names and two machines are. ``also_used`` has any other column it read.

    With a row for each operation, ``time_title`` is the title of the one column of times.
    """

    name_column: int | None
    name_rows: Ints
    ma: Machine
    mb: Machine
    also_used: tuple[int, ...] = ()
    has_other_machines: bool = False
    time_title: str = ""

    @property
    def has_a_row_per_operation(self) -> bool:
        """Whether both machines' times stand in one column."""
        return self.ma.column == self.mb.column

    def used_columns(self) -> set[int | None]:
        """Every column that has a part in the reading."""
        return {self.name_column, self.ma.column, self.mb.column, *self.also_used}

    def without_last_job(self) -> "Layout":
        """The layout of all jobs but the last."""
        ma, mb = (each._replace(rows=each.rows[:-1]) for each in (self.ma, self.mb))
        return self._replace(name_rows=self.name_rows[:-1], ma=ma, mb=mb)


def row_per_job(table: Table, wanted: list[str], remarks: list[str]) -> Layout:
    """The layout of a table with a column for each machine."""
    titles = table.titles
    body = table.body
    names = name_column(table, machines_are_named=bool(wanted))
    candidates = machine_columns(table, names)
    # A machine can be asked for by title even where it was taken for something else.
    asked = {in_full(name, titles).casefold() for name in wanted if not name.isdigit()}
    by_title = {at for at, title in enumerate(titles) if title.casefold() in asked}
    if asked - {titles[at].casefold() for at in candidates}:
        candidates = sorted({*candidates, *by_title})
    no_times = columns_of_no_time(table, candidates) - by_title
    _check_for_two_machines(table, [at for at in candidates if at not in no_times], names)
    not_offered = [number for number, at in enumerate(candidates) if at in no_times]
    chosen = choose_two([titles[at] for at in candidates], wanted, not_offered)
    used = [candidates[number] for number in chosen]
    if names is not None and not words.heads_jobs(titles[names]):
        remarks.append(f"names from {table.label(names)}")
    rows = np.arange(len(body))
    ma, mb = (Machine(table.label(at), at, rows) for at in used)
    return Layout(names, rows, ma, mb, has_other_machines=len(candidates) - len(no_times) > 2)


def _check_for_two_machines(table: Table, machines: list[int], names: int | None) -> None:
    if len(machines) > 1:
        return
    found = f"only {shorten(table.label(machines[0]))} holds" if machines else "no column holds"
    others = [at for at in range(len(table.titles)) if at not in machines and at != names]
    if numeric := [table.label(at) for at in others if share_of_times(table.body.sample(at))]:
        raise InputError(
            f"a job needs two times, but {found} times. The numbers in {some_of(numeric)} were not "
            f"taken for times. If they are, give the two titles with {option('machines')}."
        )
    raise InputError(
        f"a job needs two times, but {found} numbers. The table starts with "
        f"{shorten(' | '.join(table.grid.row(0)), 60)!r}; a header job,pa,pb always works."
    )


def columns_of_no_time(table: Table, columns: list[int]) -> set[int]:
    """Those of the columns that are hidden, or whose numbers are ids, prices, counts or codes."""
    titles = table.titles
    body = table.body
    found = {at for at in columns if body.is_hidden(at) or words.heads_no_time(titles[at])}
    found |= set(filter(table.is_spoken_for, columns))
    found -= set(_lot_times(table, found))
    untitled = [at for at in columns if not _says_it_is_a_time(titles[at])]
    for at in untitled:
        cells = body.sample(at)
        if 2 * sum(cell.endswith(SHOWN_AS_NO_TIME) for cell in cells) > len(cells):
            found.add(at)
    # Beside other long numbers, they are more likely long times.
    has_short_times = any(_are_short(body.sample(at)) for at in set(columns) - found)
    if has_short_times and (table.has_header or body.origin != DATA):
        found |= {at for at in untitled if _are_codes(body.sample(at))}
    return found


def _lot_times(table: Table, columns: Iterable[int]) -> list[int]:
    """Two columns like Turn total and Mill total, in a table that has no other times."""
    titles = table.titles
    shown = [at for at in columns if not table.is_spoken_for(at) and not table.body.is_hidden(at)]
    totals = [at for at in shown if is_for_the_whole_lot(titles[at])]
    totals = [at for at in totals if not words.names_a_total(titles[at])]
    totals = [at for at in totals if not re.search(r"(?i)cost|price|value|qty", titles[at])]
    if len(totals) != 2:
        return []
    has_other_times = any(
        share_of_times(table.body.sample(at)) >= 0.5
        and not (words.heads_no_time(title) or words.heads_jobs(title) or table.is_spoken_for(at))
        for at, title in enumerate(titles)
    )
    return [] if has_other_times else totals


def _are_short(cells: list[str]) -> bool:
    return not any(re.match(r"[0-9]{4}", cell) for cell in cells)


def _says_it_is_a_time(title: str) -> bool:
    return bool(words.names_a_machine(title) or words.heads_a_time(title) or unit_in(title))


def _are_codes(cells: list[str]) -> bool:
    """Whether the cells are like 100234, 100871, 230015: all different, and equally long."""
    are_long = all(re.fullmatch(r"[0-9]{4,}", cell) for cell in cells)
    if len(cells) < 3 or not are_long or len(set(map(len, cells))) > 1 or not _all_differ(cells):
        return False
    are_round = all(cell.endswith("0") for cell in cells)
    return not are_round and (len(cells[0]) > 4 or _numbers_the_rows(cells, has_header=True))


def only_times(table: Table, wanted: list[str], remarks: list[str]) -> Layout:
    """The layout of a benchmark instance, in which every column is a machine."""
    rows = np.arange(len(table.grid))
    count = table.grid.cells.shape[1]
    if count < 2:
        raise InputError("a job needs two times, but this instance has one machine.")
    ma, mb = (Machine(f"machine {at + 1}", at, rows) for at in choose_two([""] * count, wanted))
    if count > 2:
        remarks.append(f"left aside {counted(count - 2, 'other machine')}")
    return Layout(None, rows, ma, mb, also_used=tuple(range(count)))


def share_of_times(cells: list[str]) -> float:
    """How much of a column is times, damaged ones such as "n/a" included."""
    return sum(map(_is_a_time, cells)) / max(1, len(cells))


def _is_a_time(cell: str) -> bool:
    _, unit = number_and_unit(cell)
    if unit and not unit.seconds:
        return False  # beside minutes, "5 days" is a lead time
    return is_number(cell) or words.is_a_damaged_time(cell)


def name_column(table: Table, machines_are_named: bool = False) -> int | None:
    """Find the job names: by title, else the first column of text, else one that counts rows."""
    titles = table.titles
    body = table.body
    free = [at for at, title in enumerate(titles) if not words.names_a_machine(title)]
    free = [at for at in free if not table.is_spoken_for(at)]
    titled = [at for at in free if words.heads_jobs(titles[at])]
    if titled:
        titled.sort(key=lambda at: not titles[at].casefold().startswith("job"))
        return next((at for at in titled if _all_differ(body.sample(at))), titled[0])
    free = [at for at in free if not words.heads_something_else(titles[at]) and body.sample(at)]
    timed = [at for at in range(len(titles)) if share_of_times(body.sample(at)) >= 0.5]
    for at in free:
        cells = body.sample(at)
        is_whole = _all_differ(cells) and all(body.cells[:-1, at][: len(cells)])
        is_damaged = len(timed) < 2 and any(map(is_number, cells))
        if at not in timed and not is_damaged and (at == 0 or is_whole):
            return at
    for at in free:
        if table.has_header and words.heads_an_index(titles[at]) and (titles[at] or at == 0):
            return at
    spare = len([at for at in timed if not words.heads_something_else(titles[at])]) > 2
    # In Python data whose machines are picked, 1, 2, 3 is a machine's times like any others.
    may_count_rows = body.origin != DATA or not machines_are_named
    if (
        0 in free
        and spare
        and may_count_rows
        and _numbers_the_rows(body.sample(0), table.has_header)
    ):
        return 0
    if machines_are_named:
        return None  # stored sequences call the jobs of such a table J1, J2, ...
    ids = (at for at in free if words.heads_ids(titles[at]) and _all_differ(body.sample(at)))
    return next(ids, None)


def _all_differ(cells: list[str]) -> bool:
    return len(set(cells)) == len(cells) > 0


def _numbers_the_rows(cells: list[str], has_header: bool) -> bool:
    cells = cells[:-1] if words.names_a_total(cells[-1]) else cells
    if not cells or not all(cell.isascii() and cell.isdigit() and len(cell) < 12 for cell in cells):
        return False
    first = int(cells[0])
    steps = set(np.diff(list(map(int, cells))).tolist())
    return steps <= {1} and (len(cells) > 2 or (has_header and first < 2))


def machine_columns(table: Table, names: int | None) -> list[int]:
    """Find the machines' columns: by title, else by holding times under no other title."""
    titles = table.titles
    body = table.body
    free = [at for at in range(len(titles)) if at != names]
    titled = [at for at in free if words.names_a_machine(titles[at])]
    if sum(not table.is_spoken_for(at) for at in titled) > 1:
        return titled
    if totals := _lot_times(table, free):
        return totals
    free = [
        at
        for at in free
        if not words.heads_something_else(titles[at])
        and not words.heads_jobs(titles[at])
        and not (table.has_header and words.heads_an_index(titles[at]) and (titles[at] or at == 0))
    ]
    timed = [at for at in free if at in titled or share_of_times(body.sample(at)) >= 0.5]
    may_be_an_index = len(timed) > 2 and names not in (None, 0) and timed[0] == 0
    if may_be_an_index and _numbers_the_rows(body.sample(0), table.has_header):
        timed = timed[1:]
    # With too few, a column of bad times is taken too, so that the error can point into it.
    damaged = [at for at in free if at not in timed and (body.sample(at) or titles[at])]
    damaged = [at for at in damaged if not columns_of_no_time(table, [at])]
    missing = max(0, 2 - len(set(timed) - columns_of_no_time(table, timed)))
    return sorted(timed + damaged[:missing]) if timed or len(damaged) == 2 else []
