"""Which column holds the names, and which ones the machines' times."""

from typing import NamedTuple

import numpy as np

from cellsim.io.tables import words
from cellsim.io.tables.header import Table
from cellsim.io.tables.numbers import is_number
from cellsim.io.tables.table_options import numbered, pick
from cellsim.messages.errors import InputError, option, shorten, some_of
from cellsim.model.clock import Ints


class Machine(NamedTuple):
    """A machine's times stand in one column, in these rows of the body: one for each job."""

    title: str
    column: int
    rows: Ints


class Layout(NamedTuple):
    """Where a table's names and two machines are."""

    name_column: int | None
    name_rows: Ints
    ma: Machine
    mb: Machine


def row_per_job(table: Table, wanted: list[str], remarks: list[str]) -> Layout:
    """The layout of a table with a column for each machine."""
    titles = table.titles
    body = table.body
    names = name_column(table)
    candidates = machine_columns(table, names)
    # A machine can be asked for by title even where it was taken for something else.
    asked = {name.casefold() for name in wanted if not name.isdigit()}
    if asked - {titles[at].casefold() for at in candidates}:
        candidates = sorted(
            {*candidates, *(at for at, t in enumerate(titles) if t.casefold() in asked)}
        )
    if len(candidates) < 2:
        found = (
            f"only {body.place(column=candidates[0])} holds" if candidates else "no column holds"
        )
        raise InputError(
            f"a job needs two times, but {found} numbers. The table starts with "
            f"{shorten(' | '.join(table.grid.row(0)), 60)!r}; a header job,pa,pb always works."
        )
    used = [candidates[at] for at in choose_two([titles[at] for at in candidates], wanted)]
    others = sorted(set(range(len(titles))) - {names, *candidates})
    if others:
        aside = [titles[at] or body.place(column=at) for at in others]
        remarks.append(f"left aside {some_of(aside)}")
    if names is not None and not words.heads_jobs(titles[names]):
        remarks.append(f"names from {titles[names] or body.place(column=names)}")
    rows = np.arange(len(body))
    ma, mb = (Machine(titles[at] or body.place(column=at), at, rows) for at in used)
    return Layout(names, rows, ma, mb)


def only_times(table: Table, wanted: list[str]) -> Layout:
    """The layout of a benchmark instance, in which every column is a machine."""
    rows = np.arange(len(table.grid))
    count = table.grid.cells.shape[1]
    if count < 2:
        raise InputError("a job needs two times, but this instance has one machine.")
    ma, mb = (Machine(f"machine {at + 1}", at, rows) for at in choose_two([""] * count, wanted))
    return Layout(None, rows, ma, mb)


def share_of_times(cells: list[str]) -> float:
    """How much of a column is times, damaged ones such as "n/a" or "4 min" included."""
    times = sum(is_number(cell) or words.is_a_damaged_time(cell) for cell in cells)
    return times / max(1, len(cells))


def name_column(table: Table) -> int | None:
    """Find the job names: by title, else the first column of text, else one that counts rows."""
    titles = table.titles
    body = table.body
    free = [at for at, title in enumerate(titles) if not words.names_a_machine(title)]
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
    if 0 in free and spare and _numbers_the_rows(body.sample(0), table.has_header):
        return 0
    return None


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
    if len(titled := [at for at in free if words.names_a_machine(titles[at])]) > 1:
        return titled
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
    return sorted(timed + damaged[: max(0, 2 - len(timed))]) if timed or len(free) == 2 else []


def choose_two(titles: list[str], wanted: list[str]) -> tuple[int, int]:
    """Pick Ma and Mb: as asked, else pa and pb wherever they stand, else the only two."""
    if wanted:
        ma, mb = (pick(name, titles, "machine") for name in wanted)
        if ma == mb:
            raise InputError(
                f"{option('machines')} names one machine twice. Pick two different ones."
            )
        return ma, mb
    sides = list(map(words.side_of, titles))
    if sides.count("a") == sides.count("b") == 1 and not any(map(_is_third, titles)):
        return sides.index("a"), sides.index("b")
    if len(titles) > 2:
        raise InputError(
            f"there are {len(titles):,} machines, and the cell has two. Pick them, as in "
            f"{option('machines', '1,2')}. The choices are {numbered(titles)}."
        )
    if titles[0] and titles[0].casefold() == titles[1].casefold():
        raise InputError(f"both machines are titled {shorten(titles[0])!r}. Rename one.")
    (stem, rank), (other_stem, other_rank) = map(words.stem_and_rank, titles)
    return (1, 0) if stem == other_stem and rank > other_rank else (0, 1)


def _is_third(title: str) -> bool:
    return words.names_a_machine(title) and not words.side_of(title)
