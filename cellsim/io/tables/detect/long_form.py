"""Tables with a row for each job on each machine."""

from collections import Counter
from typing import NamedTuple

import numpy as np

from cellsim.io.tables import words
from cellsim.io.tables.detect.columns import Layout, Machine, columns_of_no_time, share_of_times
from cellsim.io.tables.detect.header import Table, counts_up
from cellsim.io.tables.detect.machine_choice import choose_two
from cellsim.io.tables.detect.stated_units import holds_units
from cellsim.io.tables.grid import Grid
from cellsim.io.tables.order_words import is_for_the_whole_lot
from cellsim.io.tables.routing import in_routing_order, step_column
from cellsim.io.tables.values.units import unit_in
from cellsim.messages.errors import InputError, option, shorten, some_of


class LongForm(NamedTuple):
    """The columns that give each row's job, machine and time."""

    job: int
    machine: int
    time: int


def long_form_columns(table: Table) -> LongForm | None:
    """The columns of a table of this kind; None for any other."""
    titles = table.titles
    body = table.body
    if not 3 <= len(titles) <= 50 or sum(map(words.names_a_machine, titles)) > 1:
        return None
    free = [at for at, title in enumerate(titles) if not words.heads_something_else(title)]
    free = [at for at in free if not body.is_hidden(at) and not holds_units(table, at)]
    free = [at for at in free if not table.is_spoken_for(at)]
    if len(free) > 3 and free[0] == 0 and counts_up(body.sample(0)):
        free = free[1:]
    timed = [at for at in free if share_of_times(body.sample(at)) >= 0.5]
    jobs = [at for at in free if words.heads_jobs(titles[at])]
    machines = [at for at in free if words.heads_machines(titles[at])]
    machines.sort(key=lambda at: titles[at].casefold().startswith("op"))
    no_times = columns_of_no_time(table, timed)
    times = [at for at in timed if at not in (*jobs, *machines, *no_times)]
    times = [at for at in times if words.heads_a_time(titles[at])] or times
    if jobs and machines and not times:
        totals = (at for at, title in enumerate(titles) if is_for_the_whole_lot(title))
        times = [at for at in totals if words.heads_a_time(titles[at]) or unit_in(titles[at])]
    if jobs and machines and len(times) == 1:
        return LongForm(jobs[0], machines[0], times[0])
    if len(free) == 4:
        free = [at for at in free if at not in timed or not words.heads_steps(titles[at])]
    if len(free) != 3 or not times:
        return None
    job, machine = (at for at in free if at != times[-1])
    if not _are_keys(body, job, machine, all_numbers=set(free) <= set(timed)):
        return None
    distinct = {at: len(set(body.sample(at))) for at in (job, machine)}
    clues = [
        (at in machines, at not in jobs, words.names_a_machine(body.cells[0, at]), -distinct[at])
        for at in (job, machine)
    ]
    if clues[0] > clues[1]:
        return LongForm(machine, job, times[-1])
    return LongForm(job, machine, times[-1])


def _are_keys(body: Grid, first: int, second: int, all_numbers: bool) -> bool:
    """Whether two columns name jobs and machines. If all is numbers, each pair must be there."""
    if all(len(set(cells)) == len(cells) for cells in (body.sample(first), body.sample(second))):
        return False
    left = body.cells[:, first].tolist()
    right = body.cells[:, second].tolist()
    sizes = len(set(left)), len(set(right))
    if min(sizes) < 2 or max(sizes) == len(body):
        return False
    numeric = [at for at in (first, second) if share_of_times(body.sample(at)) >= 0.5]
    if not numeric:
        return True
    if len(set(zip(left, right, strict=True))) < len(body):
        return False
    share_of_pairs = len(body) / (sizes[0] * sizes[1])
    is_numbered = any(counts_up(list(dict.fromkeys(body.cells[:, at]))) for at in numeric)
    if all_numbers:
        return share_of_pairs == 1 and is_numbered
    # A few parts that are listed twice, with other times, look much the same.
    return share_of_pairs == 1 or (share_of_pairs > 0.7 and (is_numbered or min(sizes) > 2))


def check_rows_are_jobs(table: Table, layout: Layout) -> None:
    """Refuse to read each row as a job where a name is repeated for each of its operations."""
    if layout.name_column is None:
        return
    names = table.body.cells[:, layout.name_column].tolist()
    if len(set(names)) == len(names):
        return
    for column, title in enumerate(table.titles[:50]):
        if column in layout.used_columns() or words.heads_something_else(title):
            continue
        if table.is_spoken_for(column):
            continue
        cells = table.body.cells[:, column].tolist()
        pairs = len(set(zip(names, cells, strict=True)))
        is_titled_so = words.heads_machines(title) or words.heads_steps(title)
        has_every_pair = len(names) == pairs == len(set(names)) * len(set(cells)) > len(set(cells))
        if has_every_pair or (is_titled_so and pairs > len(set(names))):
            raise InputError(
                f"a job seems to have a row for each {shorten(table.label(column))}, but both "
                f"{shorten(layout.ma.title)} and {shorten(layout.mb.title)} hold times. Keep one "
                f"column of times, or use {option('jobs_in', 'rows')} if each row is a job."
            )


def row_per_operation(
    table: Table, columns: LongForm, wanted: list[str], remarks: list[str]
) -> Layout:
    """The layout of a table in which each job has a row on each machine."""
    body = table.body
    job, machine, time = columns
    if words.names_a_total(body.cells[-1, 0]) and not all(body.cells[-1, [job, machine]]):
        body = body.rows(slice(-1))
        remarks.append("skipped the totals row")
    for column, kind in ((job, "job"), (machine, "machine")):
        if len(blank := np.flatnonzero(body.cells[:, column] == "")):
            raise InputError(f"{body.place(int(blank[0]), column)} names no {kind}. Fill it in.")
    titles = list(dict.fromkeys(body.cells[:, machine].tolist()))
    if len(titles) < 2:
        raise InputError(f"a job needs two machines, but {body.place(column=machine)} names one.")
    if len({words.stem_and_rank(title)[0] for title in titles[:100]}) == 1:
        titles.sort(key=words.stem_and_rank)
    chosen = [titles[at] for at in choose_two(titles, wanted)]
    first_rows, rows_on = _rows_of_each_job(body, columns, chosen)
    ma, mb = (Machine(title, time, np.array(rows_on[title])) for title in chosen)
    layout = Layout(
        job, np.array(first_rows), ma, mb, also_used=(machine,), time_title=table.titles[time]
    )
    remarks.append("a row for each job and machine")
    if others := [title for title in titles if title not in chosen]:
        remarks.append(f"left aside the rows of {some_of(others)}")
    steps = step_column(table, set(columns))
    if steps is None:
        return layout
    is_asked = any(name in chosen or not name.isdigit() for name in wanted)
    return in_routing_order(table, layout, steps, may_swap=not is_asked)


def _rows_of_each_job(
    body: Grid, columns: LongForm, chosen: list[str]
) -> tuple[list[int], dict[str, list[int]]]:
    """Each job's first row, and its row on each chosen machine.

    A part may be listed again, if it has one more row on both machines.
    """
    names = body.cells[:, columns.job].tolist()
    machines = body.cells[:, columns.machine].tolist()
    first_row: dict[tuple[str, int], int] = {}
    rows_on: dict[str, dict[tuple[str, int], int]] = {title: {} for title in chosen}
    repeats: Counter[tuple[str, str]] = Counter()
    for row, (name, title) in enumerate(zip(names, machines, strict=True)):
        job = (name, 0)
        if title in rows_on:
            if job in rows_on[title]:
                repeats[name, title] += 1
                job = (name, repeats[name, title])
            rows_on[title][job] = row
        first_row.setdefault(job, row)
    for title, rows in rows_on.items():
        if missing := next((job for job in first_row if job not in rows), None):
            name, repeat = missing
            row = first_row[missing]
            subject = f"{body.place(row)}: job {shorten(name)!r}"
            if not repeat:
                advice = "Add one, with 0 if the job skips that machine."
                raise InputError(f"{subject} has no row for {shorten(title)!r}. {advice}")
            earlier = body.place(rows_on[machines[row]][name, 0])
            raise InputError(
                f"{subject} already has a time on {shorten(machines[row])!r}, in {earlier}. "
                "Keep one."
            )
    in_order = {title: [rows[job] for job in first_row] for title, rows in rows_on.items()}
    return list(first_row.values()), in_order
