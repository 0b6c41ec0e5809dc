"""From a table and its mapping to checked jobs."""

from collections import Counter
from collections.abc import Iterator
from itertools import compress
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from cellsim.io.tables import meanings
from cellsim.io.tables.mapping import ORDER_ROLES, SETUPS, TIMES, Mapping
from cellsim.io.tables.options import Preset
from cellsim.io.tables.read import totals
from cellsim.io.tables.read.columns import ColumnReader, Gap
from cellsim.io.tables.read.one_machine import only_column, with_skipped_machines
from cellsim.io.tables.read.operations import jobs_of_a_routing
from cellsim.io.tables.read.priorities import weights_by_priority
from cellsim.io.tables.read.quantities import for_one_part, read_quantities
from cellsim.io.tables.read.rows import JobRows, check_parts, ends_in_a_bare_total, rows_left_out
from cellsim.io.tables.table import Table
from cellsim.messages.errors import InputError, JobError, option, shorten, some_of
from cellsim.messages.wording import counted
from cellsim.model.jobs.names import default_name
from cellsim.model.limits import check_job_count
from cellsim.model.scenario import Scenario
from cellsim.model.sequenced import with_begun_jobs_released
from cellsim.model.time.clock import Floats, Ints


class Reading(NamedTuple):
    """A table's jobs, and what came to light while they were read.

    Attributes
    ----------
    ordered
        Each job's quantity before the parts that are done were taken off.
    assumed
        By its column, a cell like 1,250 that was taken for a decimal.
    idle_setups
        The jobs whose set-up on a machine was dropped, since they have no work there.
    """

    scenario: Scenario
    rows: JobRows
    ordered: Ints
    notes: list[str]
    gaps: list[Gap]
    assumed: dict[int, str]
    idle_setups: list[int]
    without_a_quantity: list[int]


def read_jobs(table: Table, mapping: Mapping, preset: Preset) -> Reading:
    """Read the jobs from their cells."""
    rows, notes = _job_rows(table, mapping)
    rows = with_skipped_machines(table, mapping, rows)
    reader = ColumnReader(table, mapping, rows, preset, notes)
    quantities = read_quantities(reader)
    if not (is_open := quantities.needed > 0).all():
        _drop_finished_jobs(reader, is_open)
        quantities = quantities.only(is_open)
    if not is_open.any():
        raise InputError(f"there are no jobs left to plan: {'; '.join(reader.notes)}.")
    check_parts(table, mapping, reader.rows.first)
    times = reader.times()
    try:
        count = _count_without_totals(reader, times)
        ordered, needed, waiting, is_blank = quantities.only(slice(count))
        times = times[:count]
        names = _distinct_names(reader)
        columns = _further_columns(reader)
        if needed.max() > 1:
            columns["quantity"] = needed.tolist()
        if waiting.any():
            columns["done_a"] = [pieces or None for pieces in waiting.tolist()]
        idle = _drop_idle_setups(reader, columns, times)
        pa, pb = (for_one_part(reader, times[:, side], side, ordered) for side in (0, 1))
        scenario = Scenario(pa, pb, names=names, **columns, **reader.preset._asdict())
    except JobError as error:
        place = table.body.place(int(reader.rows.first[error.index]))
        raise InputError(f"{place}: {error}") from None
    scenario = with_begun_jobs_released(scenario, (needed < ordered) | (waiting > 0))
    reader.note(*scenario.notes, *_notes_on_idle_machines(reader, scenario))
    blank = np.flatnonzero(is_blank).tolist() if "quantity" in mapping.columns else []
    return Reading(
        scenario, reader.rows, ordered, reader.notes, reader.gaps, reader.assumed, idle, blank
    )


def _further_columns(reader: ColumnReader) -> dict[str, Any]:
    """Those of an order book, but for the counts of pieces."""
    stated = reader.mapping.columns
    roles = [role for role in stated if role in ORDER_ROLES and role not in ("quantity", "only")]
    columns: dict[str, Any] = {role: reader.values(role) for role in roles}
    if "priority" in stated:
        columns["weight"] = weights_by_priority(reader)
    if (reader.rows.skips_ma | reader.rows.skips_mb).any():
        columns["only"] = only_column(reader.rows)
        _drop_setups_on_skipped_machines(reader, columns)
    return columns


def _job_rows(table: Table, mapping: Mapping) -> tuple[JobRows, list[str]]:
    has_a_total = ends_in_a_bare_total(table, mapping)
    count = len(table.body) - has_a_total
    heads = np.arange(len(table.body))
    if mapping.has_a_row_per_operation and table.key is None:
        heads = table.body.heads_of_rows(mapping.columns["name"].at)
    left_out, notes = rows_left_out(table, mapping, heads)
    if mapping.has_a_row_per_operation:
        rows, on_the_routing = jobs_of_a_routing(table, mapping, heads[:count], left_out[:count])
        notes = on_the_routing + notes
    else:
        kept = np.flatnonzero(~left_out[:count])
        rows = JobRows.of(kept, kept, kept)
    check_job_count(max(1, len(rows.first) - 1))
    return rows, [*notes, totals.SKIPPED_THE_TOTALS] if has_a_total else notes


def _drop_finished_jobs(reader: ColumnReader, is_open: NDArray[np.bool_]) -> None:
    finished = np.flatnonzero(~is_open).tolist()
    note = f"left out {counted(len(finished), 'job')} with no parts to make"
    if names := reader.names():
        note += f" ({some_of([names[job] for job in finished])})"
    reader.note(note)
    reader.rows = reader.rows.only(is_open)


def _count_without_totals(reader: ColumnReader, times: Floats) -> int:
    """Drop a last row that is a total, and count the jobs that are left."""
    table = reader.table
    grid = table.grid
    if table.key is not None:
        return len(times)
    names = reader.names()
    hides_jobs = grid.hidden_columns if grid.flipped else grid.hidden_rows
    leaves_out_jobs = not reader.mapping.has_a_row_per_operation and (
        reader.rows.first[-1] >= len(times)
    )
    if totals.is_a_total(names, times, grid.origin, bool(hides_jobs or leaves_out_jobs)):
        reader.note(totals.SKIPPED_THE_TOTALS)
        reader.rows = reader.rows.only(slice(-1))
        names, times = names and names[:-1], times[:-1]
    check_job_count(len(times))
    is_plain = all(map(meanings.side_of, reader.mapping.machine_titles(table)))
    reader.note(*totals.notes_on_summaries(names, times, grid.origin, is_plain))
    return len(times)


def _distinct_names(reader: ColumnReader) -> list[str] | None:
    """Call a part that is listed again Shaft (2), Shaft (3) and so on."""
    names = reader.names()
    if names is None:
        return _numbers_of_the_rows(reader.rows.first)
    if len(taken := set(names)) == len(names):
        return names
    uses: Counter[str] = Counter()
    distinct = []
    for name in names:
        uses[name] += 1
        if uses[name] == 1 or not name:
            distinct.append(name)
            continue
        while f"{name} ({uses[name]})" in taken:
            uses[name] += 1
        distinct.append(f"{name} ({uses[name]})")
    if renamed := [name for name in distinct if name not in taken]:
        reader.note(f"read a name that is listed again as another job: {some_of(renamed)}")
    return distinct


def _numbers_of_the_rows(rows: Ints) -> list[str] | None:
    """Jobs without names keep their numbers when a row above them is finished or skipped."""
    if rows[-1] == len(rows) - 1:
        return None
    return list(map(default_name, rows.tolist()))


def _notes_on_idle_machines(reader: ColumnReader, scenario: Scenario) -> Iterator[str]:
    """Say which jobs were taken to skip a machine, and which might be meant to."""
    titles = reader.mapping.machine_titles(reader.table)
    for side, title in enumerate(titles if "only" not in reader.mapping.columns else ()):
        if names := list(compress(scenario.names, reader.rows.skips(side))):
            yield f"no {shorten(title)} for {counted(len(names), 'job')} ({some_of(names, 3)})"
    if "zero_time" not in reader.mapping.assume and (names := passing_idle(scenario, reader.rows)):
        yield (
            f"{counted(len(names), 'job')} with a time of 0 on one machine still queue for it "
            f"({some_of(names, 3)}); if they skip it, use {option('assume', 'zero_time=skip')}"
        )


def passing_idle(scenario: Scenario, rows: JobRows) -> list[str]:
    """In an order book, the jobs that pass through a machine which has nothing to do for them."""
    piece = scenario.times.piece
    is_idle = ((piece.pa == 0) & ~rows.is_through_ma) != (piece.pb == 0)
    is_idle &= ~(rows.skips_ma | rows.skips_mb)
    return list(compress(scenario.names, is_idle)) if scenario.is_order_book else []


def _drop_setups_on_skipped_machines(reader: ColumnReader, columns: dict[str, Any]) -> None:
    """A set-up beside a blank time is refused, since it may be the time that was forgotten."""
    mapping = reader.mapping
    is_shared = mapping.at(SETUPS[0]) == mapping.at(SETUPS[1])
    is_allowed = is_shared or mapping.assume.get("idle_setup") == "drop"
    is_allowed |= mapping.assume.get("zero_time") == "skip"
    for side, role in enumerate(SETUPS):
        for job in np.flatnonzero(reader.rows.skips(side) & (role in columns)).tolist():
            if columns[role][job] and not is_allowed:
                name = (reader.names() or [""] * (job + 1))[job] or default_name(job)
                title = shorten(mapping.machine_titles(reader.table)[side])
                raise JobError(
                    f"job {shorten(name)!r} has a set-up for {title}, but no time there. Give it a "
                    "time or, if it skips that machine, use "
                    f"{option('assume', 'idle_setup=drop')}.",
                    job,
                )
            columns[role][job] = 0


def _drop_idle_setups(reader: ColumnReader, columns: dict[str, Any], times: Floats) -> list[int]:
    """A machine is not set up for a job with no work there. Give the jobs that this concerns.

    The set-up stays if another job has the same family, since that one may rely on it. Under
    cellsim's own titles, a table means just what a scenario file would.
    """
    families = columns.get("family", [None] * len(times))
    sizes = Counter(families)
    dropped = []
    for side, role in enumerate(SETUPS):
        if role not in columns:
            continue
        titles = [
            reader.table.titles[reader.mapping.columns[each].at] for each in (role, TIMES[side])
        ]
        usual = "keep" if titles == [role, TIMES[side]] else "drop"
        if reader.mapping.assume.get("idle_setup", usual) == "keep":
            continue
        for job in np.flatnonzero(times[:, side] == 0).tolist():
            if columns[role][job] and (families[job] is None or sizes[families[job]] == 1):
                columns[role][job] = 0
                dropped.append(job)
    return dropped
