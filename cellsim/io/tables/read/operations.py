"""Gathers the rows of a routing into jobs, and checks that all go the same way."""

from collections import Counter
from itertools import compress

import numpy as np
from numpy.typing import NDArray

from cellsim.io.tables.join import key_of, lacks_its_part
from cellsim.io.tables.mapping import Mapping
from cellsim.io.tables.read.rows import NO_ROW, JobRows
from cellsim.io.tables.table import Table
from cellsim.io.tables.values.numbers import step_number
from cellsim.messages.errors import InputError, option, shorten, some_of
from cellsim.model.time.clock import Floats, Ints

# A name, or the row of an order that is joined to its part; and how often it was listed before.
_Job = tuple[object, int]


def jobs_of_a_routing(
    table: Table, mapping: Mapping, heads: Ints, left_out: NDArray[np.bool_]
) -> tuple[JobRows, list[str]]:
    """Each job's rows, and notes. ``heads`` has, for each row, the one that names its job."""
    body = table.body
    names = body.cells[heads, mapping.columns["name"].at].tolist()
    machines = _machine_of_each_row(table, mapping)[: len(heads)]
    first_rows, rows_on = _gathered(table, mapping, heads, machines, left_out)
    on_ma, on_mb = ([rows.get(job, NO_ROW) for job in first_rows] for rows in rows_on)
    firsts, on_a, on_b = np.array([list(first_rows.values()), on_ma, on_mb], dtype=np.int64)
    rows = JobRows.of(firsts, on_a, on_b)._replace(is_through_ma=(on_a != NO_ROW) & left_out[on_a])
    is_there = np.array([rows.on_ma, rows.on_mb]) != NO_ROW
    is_open = is_there & ~left_out[[rows.on_ma, rows.on_mb]]
    is_live = is_open.any(axis=0) | (~is_there.any(axis=0) & ~left_out[rows.first])
    if "missing_operation" not in mapping.assume:
        _check_for_missing_rows(table, mapping, rows.only(is_live), names)
    notes = ["a row for each job and machine"]
    visited = dict.fromkeys(compress(machines, ~left_out))
    if others := [name for name in visited if name and name not in mapping.machines]:
        notes.append(f"left aside the rows of {some_of(others)}")
    has_half_left = is_open.sum(axis=0) == 1
    if mapping.assume.get("missing_operation") != "zero":
        has_half_left &= rows.is_through_ma  # the others skip a machine, which has its own note
    if half := [names[row] for row in rows.first[has_half_left].tolist()]:
        notes.append(f"{some_of(half)} with work on one machine only")
    on_a, on_b = np.where(is_open, [on_a, on_b], NO_ROW)
    rows = rows._replace(on_ma=on_a, on_mb=on_b)
    if "step" in mapping.columns:
        _check_the_way(table, mapping, rows.only(is_open.all(axis=0)), names)
    # An order whose part is missing stays, so that it can be refused by name.
    is_kept = is_open.any(axis=0) | (is_live & lacks_its_part(body)[rows.first])
    return rows.only(is_kept), notes


def _machine_of_each_row(table: Table, mapping: Mapping) -> list[str]:
    """The machines' names, with one spelling for Ma and one for Mb."""
    cells = table.body.cells[:, mapping.columns["machine"].at].tolist()
    spelling = {key_of(name): name for name in mapping.machines}
    spelt = {cell: spelling.get(key_of(cell), cell) for cell in set(cells)}
    return [spelt[cell] for cell in cells]


def _gathered(
    table: Table, mapping: Mapping, heads: Ints, machines: list[str], left_out: NDArray[np.bool_]
) -> tuple[dict[_Job, int], list[dict[_Job, int]]]:
    """Each job's first row, and its row on each machine.

    A name may be listed again, if it has one more row on both machines.
    """
    body = table.body
    name, machine = (mapping.columns[role].at for role in ("name", "machine"))
    keys = body.cells[heads, name] if table.key is None else body.row_numbers[heads]
    is_excused = (left_out | lacks_its_part(body)[heads]).tolist()
    first_rows: dict[_Job, int] = {}
    rows_on: dict[str, dict[_Job, int]] = {each: {} for each in mapping.machines}
    repeats: Counter[tuple[object, str]] = Counter()
    for row, (key, each) in enumerate(zip(keys.tolist(), machines, strict=True)):
        job = (key, 0)
        if not is_excused[row] and (key == "" or not each):
            column, kind = (name, "job") if key == "" else (machine, "machine")
            raise InputError(f"{body.place(row, column)} names no {kind}. Fill it in.")
        if each in rows_on:
            if job in rows_on[each]:
                # Only a name that is written out again can begin another job.
                carries_on = heads[row] == heads[rows_on[each][key, repeats[key, each]]]
                if (carries_on or table.key is not None) and not is_excused[row]:
                    raise _twice(table, mapping, heads[row], rows_on[each][job], row)
                repeats[key, each] += 1
                job = (key, repeats[key, each])
            rows_on[each][job] = row
        first_rows.setdefault(job, int(heads[row]))
    return first_rows, list(rows_on.values())


def _twice(table: Table, mapping: Mapping, head: int, earlier: int, row: int) -> InputError:
    body = table.body
    name, machine = (mapping.columns[role].at for role in ("name", "machine"))
    within = None if table.key is None else machine
    return InputError(
        f"{body.place(row, within)}: job {shorten(body.cells[head, name])!r} already has a time on "
        f"{shorten(body.cells[row, machine])!r}, in {body.place(earlier, within)}. Keep one, or "
        "give the other job its name."
    )


def _check_for_missing_rows(
    table: Table, mapping: Mapping, rows: JobRows, names: list[str]
) -> None:
    """Refuse a job with no row for either machine, and a name that comes again for just one."""
    body = table.body
    rows = rows.only(~lacks_its_part(body)[rows.first])
    first_job: dict[str, int] = {}
    for job, (row, *on_machines) in enumerate(np.column_stack(rows[:3]).tolist()):
        earlier = first_job.setdefault(names[row], job)
        if on_machines == [NO_ROW, NO_ROW]:
            ma, mb = map(shorten, mapping.machines)
            raise InputError(
                f"{body.place(row)}: job {shorten(names[row])!r} has no row for {ma!r} or {mb!r}. "
                f"To leave out such jobs, use {option('assume', 'missing_operation=skip')}."
            )
        if NO_ROW in on_machines and earlier != job and table.key is None:
            other_side = 1 - on_machines.index(NO_ROW)
            raise _twice(table, mapping, row, int(rows.on(other_side)[earlier]), row)


def _check_the_way(table: Table, mapping: Mapping, rows: JobRows, names: list[str]) -> None:
    """Refuse a job that visits Mb first, by the numbers of its operations."""
    body = table.body
    ma, mb = map(shorten, mapping.machines)
    step, time = (mapping.columns[role].at for role in ("step", "pa"))
    on_ma, on_mb = (_steps(table, each, step) for each in (rows.on_ma, rows.on_mb))
    if table.key is None:
        _check_for_returns(table, mapping, rows, on_ma)
    visits_both = (body.cells[rows.on_ma, time] != "0") & (body.cells[rows.on_mb, time] != "0")
    backward = rows.only(visits_both & (on_ma > on_mb))
    if not len(backward.first):
        return
    if not (visits_both & (on_ma < on_mb)).any():
        remedy = option("machines", ",".join(reversed(mapping.machines)))
        raise InputError(
            f"by {shorten(table.label(step))}, the jobs visit {mb} first. Use {remedy}."
        )
    raise InputError(
        f"{body.place(int(backward.on_mb[0]))}: {mb} comes before {ma} for "
        f"{some_of([names[row] for row in backward.first.tolist()])}, but after it for the other "
        "jobs. In this cell all jobs go the same way. Correct their operation numbers, or leave "
        "them out."
    )


def _steps(table: Table, rows: Ints, column: int) -> Floats:
    numbers = list(map(step_number, table.body.cells[rows, column].tolist()))
    if None in numbers:
        place = table.body.place(int(rows[numbers.index(None)]), column)
        raise InputError(f"{place} has no operation number. Give it one, such as 10.")
    return np.array(numbers, dtype=float)


def _check_for_returns(table: Table, mapping: Mapping, rows: JobRows, on_ma: Floats) -> None:
    """Refuse a job that visits a machine again. A part that is listed twice repeats its numbers."""
    names = table.body.cells[rows.first, mapping.columns["name"].at].tolist()
    first_step: dict[str, float] = {}
    for job, (name, step) in enumerate(zip(names, on_ma.tolist(), strict=True)):
        if first_step.setdefault(name, step) != step:
            raise InputError(
                f"{table.body.place(int(rows.on_ma[job]))}: job {shorten(name)!r} comes back "
                f"to {shorten(mapping.machines[0])}. In this cell a job visits each machine once. "
                "If this is another job, give it a name of its own."
            )
