"""From a table and its layout to checked jobs."""

from collections import Counter

import numpy as np

from cellsim.io.tables import words
from cellsim.io.tables.detect.columns import Layout
from cellsim.io.tables.detect.header import Table
from cellsim.io.tables.detect.stated_units import cells_with_units, title_with_unit, unit_columns
from cellsim.io.tables.options import Preset, TableOptions
from cellsim.io.tables.order_columns import order_columns
from cellsim.io.tables.order_values import OrderValues
from cellsim.io.tables.order_words import is_for_the_whole_lot
from cellsim.io.tables.totals import check_for_summaries, ends_in_totals
from cellsim.io.tables.values import numbers
from cellsim.io.tables.values.time_cells import TimeCells, parse_times
from cellsim.messages.errors import InputError, JobError, shorten, some_of
from cellsim.model.clock import Floats
from cellsim.model.limits import check_job_count
from cellsim.model.scenario import Scenario


def read_jobs(
    table: Table, layout: Layout, options: TableOptions, preset: Preset, remarks: list[str]
) -> Scenario:
    """Read the jobs from their cells."""
    check_job_count(max(1, len(layout.name_rows) - 1))
    units = unit_columns(table, [layout.ma.column, layout.mb.column])
    further = order_columns(table, layout, options, remarks)
    used = {*layout.used_columns(), *units.values(), *(each.column for each in further.values())}
    _mention_unused_columns(table, used, remarks)
    if _ends_in_bare_total(table, layout):
        layout = layout.without_last_job()
        remarks.append("skipped the totals row")
        check_job_count(len(layout.name_rows))
    names = _names(table, layout)
    times, time_unit = _times(table, layout, units, options.decimal, preset.time_unit, remarks)
    try:
        if ends_in_totals(table, layout, names, times, remarks):
            layout = layout.without_last_job()
            names = names and names[:-1]
            times = times[:-1]
        if names:
            check_for_summaries(table, names, remarks)
            names = _told_apart(names, remarks)
        order = OrderValues(table, layout, units, options, time_unit, bool(preset.start), remarks)
        order.read(further, preset.needed_columns())
        pa, pb = _for_one_part(times, layout, order.values.get("quantity"), remarks).T
        settings = preset._replace(time_unit=order.time_unit)._asdict()
        return Scenario(pa, pb, names=names, **order.values, **settings)
    except JobError as error:
        place = table.body.place(int(layout.name_rows[error.index]))
        raise InputError(f"{place}: {error}") from None


def _for_one_part(
    times: Floats, layout: Layout, quantities: list[int | None] | None, remarks: list[str]
) -> Floats:
    """Share out a time that is given for the whole lot."""
    for side, machine in enumerate((layout.ma, layout.mb)):
        title = layout.time_title or machine.title
        if quantities and is_for_the_whole_lot(title):
            times[:, side] /= [quantity or 1 for quantity in quantities]
            if (remark := f"read {shorten(title)} as the time of the whole lot") not in remarks:
                remarks.append(remark)
    return times


def _mention_unused_columns(table: Table, used: set[int | None], remarks: list[str]) -> None:
    unused = [at for at in range(table.grid.cells.shape[1]) if at not in used]
    hidden = [at for at in unused if table.grid.is_hidden(at)]
    if shown := [table.label(at) for at in unused if not table.grid.is_hidden(at)]:
        remarks.append(f"left aside {some_of(shown, 12)}")
    if hidden:
        remarks.append(f"left aside the hidden {some_of(list(map(table.label, hidden)))}")


def _ends_in_bare_total(table: Table, layout: Layout) -> bool:
    """Whether the last row is called a total, and sums up only other columns than the times."""
    if layout.name_column is None:
        return False
    cells = table.body.cells
    name = cells[layout.name_rows[-1], layout.name_column]
    times = [cells[machine.rows[-1], machine.column] for machine in (layout.ma, layout.mb)]
    return words.names_a_total(name) and not any(map(numbers.is_number, times))


def _names(table: Table, layout: Layout) -> list[str] | None:
    if layout.name_column is None:
        return None
    names: list[str] = table.body.cells[layout.name_rows, layout.name_column].tolist()
    if numbers.UNSTORED_FORMULA in names:
        row = int(layout.name_rows[names.index(numbers.UNSTORED_FORMULA)])
        cause = numbers.why_not_a_number(numbers.UNSTORED_FORMULA)
        raise InputError(f"{table.body.place(row)}: the name {cause}")
    joined = "".join(names)
    if "\t" in joined or numbers.SHOWN_AS_NO_TIME in joined:
        return [name.replace("\t", " ").removesuffix(numbers.SHOWN_AS_NO_TIME) for name in names]
    return names


def _times(
    table: Table,
    layout: Layout,
    units: dict[int, int],
    decimal: str | None,
    time_unit: str,
    remarks: list[str],
) -> tuple[Floats, str]:
    """A row of two times for each job, and their unit."""
    machines = (layout.ma, layout.mb)
    count = len(layout.name_rows)
    cells = [""] * (2 * count)
    for side, (_, column, rows) in enumerate(machines):
        cells[side::2] = cells_with_units(table, rows, column, units.get(column))
    titles = [title_with_unit(table, machine.column, machine.title) for machine in machines]
    source = TimeCells(cells, titles, np.tile([0, 1], count), table.grid.origin, decimal)
    try:
        times, time_unit = parse_times(source, time_unit, remarks)
    except JobError as error:
        job, side = divmod(error.index, 2)
        machine = machines[side]
        names = _names(table, layout)
        owner = f" of job {shorten(names[job])!r}" if names and names[job] else ""
        what = shorten(machine.title) if table.has_header else "the time"
        place = table.body.place(int(machine.rows[job]), machine.column)
        raise InputError(f"{place}: {what}{owner} {error}") from None
    return times.reshape(-1, 2), time_unit


def _told_apart(names: list[str], remarks: list[str]) -> list[str]:
    """Call a part that is listed again Shaft (2), Shaft (3) and so on."""
    taken = set(names)
    if len(taken) == len(names):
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
        remarks.append(f"read a name that is listed again as another job: {some_of(renamed)}")
    return distinct
