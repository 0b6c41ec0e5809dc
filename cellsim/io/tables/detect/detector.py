"""Puts the guesses about one table together into its mapping."""

import re

from cellsim.io.tables import meanings
from cellsim.io.tables.detect import dates
from cellsim.io.tables.detect.machines import machine_columns
from cellsim.io.tables.detect.names import name_column
from cellsim.io.tables.detect.operations import (
    Routing,
    check_rows_are_jobs,
    routing_columns,
)
from cellsim.io.tables.detect.roles import further_columns, rows_to_skip
from cellsim.io.tables.detect.routed_machines import routed_machines
from cellsim.io.tables.detect.stated_units import holds_units, unit_columns
from cellsim.io.tables.detect.survey import Survey
from cellsim.io.tables.grid import DATA, SHEET
from cellsim.io.tables.mapping import (
    BY_TITLE,
    BY_VALUES,
    MOMENTS,
    SETUPS,
    STATED,
    TIMES,
    Basis,
    Column,
    Mapping,
)
from cellsim.io.tables.options import ANY_OTHER, DATES, Preset
from cellsim.io.tables.table import Table
from cellsim.io.tables.values.units import ColumnUnit
from cellsim.messages.errors import InputError, option, shorten
from cellsim.model.frozen_dict import FrozenDict
from cellsim.model.time.units import Unit


def detect(survey: Survey, preset: Preset) -> Mapping:
    """The likeliest mapping of a table that has a row for each job or for each operation."""
    survey.check_names()
    table = survey.table
    options = survey.options
    routing = routing_columns(survey)
    columns, references = _names_and_times(survey, routing)
    times = columns["pa"].at, columns["pb"].at
    bases = tuple(stated_basis(table, at) for at in times)
    taken = {column.at for column in columns.values()}
    columns |= further_columns(survey, taken, times, per_lot="order" in bases)
    skip = rows_to_skip(survey, columns)
    if routing:
        references = routed_machines(survey, routing, skip)
    columns |= _with_units(survey, columns, references if routing else ("", ""))
    for role in columns.keys() & MOMENTS:
        if not (dated := _as_dates_or_times(survey, role, columns[role], preset)):
            del columns[role]
        else:
            columns[role] = dated
    columns |= _with_a_decimal_mark(survey, columns)
    accepted = [survey.find(title)[:1] for title, text in options.read_as if text == ANY_OTHER]
    mapping = Mapping(
        columns=FrozenDict(columns),
        machines=references,
        times_per=_times_per(options.times_per, bases, columns.get("base_quantity")),
        skip=skip,
        ignored=survey.ignored,
        gaps_accepted=frozenset(at for found in accepted for at in found),
        decimal=options.decimal,
        assume=FrozenDict(options.assume),
    )
    if not routing and options.jobs_in is None:
        check_rows_are_jobs(survey, mapping)
    return mapping


def _names_and_times(
    survey: Survey, routing: Routing | None
) -> tuple[dict[str, Column], tuple[str, str]]:
    """The columns that every table needs; and, if each has its own, what to call the machines."""
    key = survey.table.key
    name = name_column(survey) if routing is None or key is not None else None
    references = "", ""
    if routing:
        found = dict(zip(("name", "machine", "time", "step"), routing, strict=True))
        columns = {role: _guessed(survey, role, at) for role, at in found.items() if at is not None}
        columns |= dict.fromkeys(TIMES, columns.pop("time"))
    else:
        (ma, mb), reason, references = machine_columns(survey, name and name.at)
        columns = {"pa": Column(ma, reason), "pb": Column(mb, reason)}
    if name:
        columns["name"] = name
    part = survey.stated.get("part") if key is None else key
    if part is not None:
        columns["part"] = _guessed(survey, "part", part)
    return columns, references


def _with_a_decimal_mark(survey: Survey, columns: dict[str, Column]) -> dict[str, Column]:
    """In text, times like 4.5 show that a 1,200 in another column is a whole number."""
    times = [columns[role].at for role in TIMES]
    source, _ = survey.table.body.source_of(times[0])
    cells = " ".join(cell for at in times for cell in survey.sample(at))
    marks = set(re.findall(r"([.,])[0-9]{1,2}\b", cells))
    if len(marks) != 1 or source.origin in (SHEET, DATA):
        return {}
    mark = "point" if marks == {"."} else "comma"
    return {
        role: column._replace(decimal=mark)
        for role, column in columns.items()
        if survey.is_of_the_parts(column.at)
    }


def _guessed(survey: Survey, role: str, at: int) -> Column:
    if survey.stated.get(role) == at:
        return Column(at, STATED)
    title = survey.titles[at]
    tests = (meanings.heads_jobs, meanings.heads_machines, meanings.heads_steps)
    is_titled = meanings.says_it_is_a_time(title) or any(test(title) for test in tests)
    return Column(at, BY_TITLE if is_titled else BY_VALUES)


def stated_basis(table: Table, at: int) -> Basis:
    """What a column's title or caption says that its times are for; nothing if neither does."""
    return meanings.basis_in(table.titles[at]) or meanings.basis_in(table.caption(at))


def _times_per(
    stated: tuple[Basis, ...] | None, titled: tuple[Basis, ...], base: Column | None
) -> tuple[Basis, ...]:
    if base and (base.reason == STATED or not stated):
        return "base", "base"
    return stated or tuple(basis or "part" for basis in titled)


def _with_units(
    survey: Survey, columns: dict[str, Column], machines: tuple[str, str]
) -> dict[str, Column]:
    """The columns of times with their units. In a routing, a machine's name may state one."""
    table = survey.table
    by_row = unit_columns(table, [columns[role].at for role in TIMES])
    found = {}
    for time, setup, machine in zip(TIMES, SETUPS, machines, strict=True):
        at = columns[time].at
        unit = _unit(survey, at, machine, table.titles[at], table.caption(at))
        found[time] = columns[time]._replace(unit=unit, unit_column=by_row.get(at))
        if setup not in columns:
            continue
        at = columns[setup].at
        if own := _unit(survey, at, table.titles[at]):
            found[setup] = columns[setup]._replace(unit=own)
        elif at + 1 in survey.columns and holds_units(table, at + 1):
            found[setup] = columns[setup]._replace(unit_column=at + 1)
        else:
            # It has its machine's unit, but for one set-up: min, for min/100.
            plain = unit.unit and not unit.unit.is_rate and Unit(*unit.unit[:2])
            inherited = unit._replace(unit=plain or None)
            found[setup] = columns[setup]._replace(
                unit=inherited, unit_column=found[time].unit_column
            )
    return found


def _unit(survey: Survey, at: int, *texts: str) -> ColumnUnit:
    """The unit that the user states for a column, or else the first that these texts state."""
    if stated := survey.stated_units.get(at):
        return ColumnUnit.named(stated)
    return next(filter(None, map(ColumnUnit.in_title, texts)), ColumnUnit())


def _as_dates_or_times(survey: Survey, role: str, column: Column, preset: Preset) -> Column | None:
    """A column of releases or due dates. None if it has dates, and the run can do without them."""
    at = column.at
    if not dates.holds_dates(survey, at, preset.start):
        return column._replace(unit=_unit(survey, at, survey.titles[at]))
    title = survey.table.reference(at)
    subject = f"{shorten(survey.table.label(at))} holds"
    # A wrong release would change the schedule, where a wrong due date only misjudges it.
    if role == "release" and at not in survey.stated_units and dates.holds_serials(survey, at):
        raise InputError(
            f"{subject} numbers like {dates.dated_cells(survey, at)[0]}, which looks like a date "
            f"that has lost its format. Use {option('units', f'{title}={DATES}')} if it is one, or "
            f"else {option('units', f'{title}=' + (preset.time_unit or 'min'))}."
        )
    if preset.start:
        return column._replace(date_order=dates.date_order(survey, at, preset.start))
    if column.reason == STATED or role in preset.needed_columns():
        start = option("start", dates.first_day(survey, at))
        first = next(iter(dates.dated_cells(survey, at)), "")
        raise InputError(
            f"{subject} {shorten(first)!r}, which is a date, so say when the cell starts, as in "
            f"{start}."
        )
    return None
