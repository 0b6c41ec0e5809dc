"""Tables with a row for each job on each machine."""

import numpy as np

from cellsim.io.tables import words
from cellsim.io.tables.columns import Layout, Machine, choose_two, share_of_times
from cellsim.io.tables.grid import Grid
from cellsim.io.tables.header import Table, counts_up
from cellsim.messages.errors import InputError, shorten, some_of


def long_form_columns(table: Table) -> tuple[int, int, int] | None:
    """The columns of the job, the machine and the time, if the table is of this kind."""
    titles = table.titles
    body = table.body
    if not 3 <= len(titles) <= 50 or sum(map(words.names_a_machine, titles)) > 1:
        return None
    free = [at for at, title in enumerate(titles) if not words.heads_something_else(title)]
    if len(free) > 3 and free[0] == 0 and counts_up(body.sample(0)):
        free = free[1:]
    timed = [at for at in free if share_of_times(body.sample(at)) >= 0.5]
    jobs = [at for at in free if words.heads_jobs(titles[at])]
    machines = [at for at in free if words.heads_machines(titles[at])]
    machines.sort(key=lambda at: titles[at].casefold().startswith("op"))
    times = [at for at in timed if at not in jobs + machines]
    times = [at for at in times if words.heads_a_time(titles[at])] or times
    if jobs and machines and len(times) == 1:
        return jobs[0], machines[0], times[0]
    if len(free) != 3 or not times:
        return None
    job, machine = (at for at in free if at != times[-1])
    if not _are_keys(body, job, machine, all_numbers=len(timed) == 3):
        return None
    distinct = {at: len(set(body.sample(at))) for at in (job, machine)}
    clues = [
        (at in machines, at not in jobs, words.names_a_machine(body.cells[0, at]), -distinct[at])
        for at in (job, machine)
    ]
    return (machine, job, times[-1]) if clues[0] > clues[1] else (job, machine, times[-1])


def _are_keys(body: Grid, first: int, second: int, all_numbers: bool) -> bool:
    """Whether two columns name jobs and machines. If all is numbers, each pair must be there."""
    if all(len(set(cells)) == len(cells) for cells in (body.sample(first), body.sample(second))):
        return False
    left = body.cells[:, first].tolist()
    right = body.cells[:, second].tolist()
    sizes = len(set(left)), len(set(right))
    if min(sizes) < 2 or max(sizes) == len(body):
        return False
    if not all_numbers:
        return max(share_of_times(body.sample(at)) for at in (first, second)) < 0.5 or (
            len(set(zip(left, right, strict=True))) == len(body) > 0.7 * sizes[0] * sizes[1]
        )
    is_full = len(set(zip(left, right, strict=True))) == len(body) == sizes[0] * sizes[1]
    return is_full and any(counts_up(list(dict.fromkeys(cells))) for cells in (left, right))


def row_per_operation(
    table: Table, columns: tuple[int, int, int], wanted: list[str], remarks: list[str]
) -> Layout:
    """The layout of a table in which each job has a row on each machine."""
    body = table.body
    (job, machine, time) = columns
    if words.names_a_total(body.cells[-1, 0]) and not all(body.cells[-1, [job, machine]]):
        body = body.rows(slice(-1))
        remarks.append("skipped the totals row")
    for column, kind in ((job, "job"), (machine, "machine")):
        if len(blank := np.flatnonzero(body.cells[:, column] == "")):
            raise InputError(f"{body.place(int(blank[0]), column)} names no {kind}. Fill it in.")
    jobs = body.cells[:, job].tolist()
    machines = body.cells[:, machine].tolist()
    titles = list(dict.fromkeys(machines))
    if len(titles) < 2:
        raise InputError(f"a job needs two machines, but {body.place(column=machine)} names one.")
    if len({words.stem_and_rank(title)[0] for title in titles[:100]}) == 1:
        titles.sort(key=words.stem_and_rank)
    first_row: dict[str, int] = {}
    rows_of: dict[str, dict[str, int]] = {titles[at]: {} for at in choose_two(titles, wanted)}
    for row, (name, title) in enumerate(zip(jobs, machines, strict=True)):
        first_row.setdefault(name, row)
        if title in rows_of and rows_of[title].setdefault(name, row) != row:
            raise InputError(
                f"{body.place(row)}: job {shorten(name)!r} already has a time on "
                f"{shorten(title)!r}, in {body.place(rows_of[title][name])}. Keep one."
            )
    for title, rows in rows_of.items():
        if missing := next((name for name in first_row if name not in rows), None):
            raise InputError(
                f"{body.place(first_row[missing])}: job {shorten(missing)!r} has no row for "
                f"{shorten(title)!r}. Add one, with 0 if the job skips that machine."
            )
    remarks.append("a row for each job and machine")
    if aside := [title for at, title in enumerate(table.titles) if title and at not in columns]:
        remarks.append(f"left aside {some_of(aside)}")
    ma, mb = (
        Machine(title, time, np.array([rows[name] for name in first_row]))
        for title, rows in rows_of.items()
    )
    return Layout(job, np.array(list(first_row.values())), ma, mb)
