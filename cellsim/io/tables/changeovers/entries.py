"""From a changeover table's grid to one machine's times between the jobs' families."""

from collections.abc import Callable, Collection
from typing import NamedTuple

import numpy as np

from cellsim.io.tables.changeovers.shape import CROSSES, Listing, Matrix, is_forbidden, shape_of
from cellsim.io.tables.detect.untidy_rows import without_hash_comments
from cellsim.io.tables.grid import Grid
from cellsim.io.tables.join import key_of
from cellsim.io.tables.values.numbers import BLANKS, rough_value
from cellsim.io.tables.values.time_cells import ParsedTimes, TimeCells, parse_times
from cellsim.io.tables.values.units import ColumnUnit
from cellsim.messages.errors import InputError, JobError, option, shorten, some_of

# The family before, the family after, and the row and the column of the time.
Entry = tuple[str, str, int, int]
# Whether a text names the machine or the other one; None if it names neither.
IsItsMachine = Callable[[str], bool | None]

# On the diagonal, such a number only keeps a solver from choosing it.
_NEVER = 999
_WITHIN_A_FAMILY = "left aside the times from a family to itself, as the cell has no such set-up"


class Changeovers(NamedTuple):
    """One machine's times, and all the ``labels`` of families in its table.

    ``forbidden`` and ``crossed`` are the changes that are marked with such a word, and with an x.
    """

    times: dict[str, dict[str, float]]
    labels: set[str]
    has_a_unit: bool
    notes: list[str]
    forbidden: list[tuple[str, str]]
    crossed: list[tuple[str, str]]


def machine_names(grid: Grid) -> list[str]:
    """The texts by which a table may tell whose times it has."""
    shape = shape_of(grid)
    if isinstance(shape, Matrix):
        above = grid.cells[: shape.header].ravel().tolist()
        return [*filter(None, above), grid.cells[shape.header, shape.labels]]
    return machines_listed(grid)


def machines_listed(grid: Grid) -> list[str]:
    """The names in a list's column of machines, or else the titles of its columns of times."""
    shape = shape_of(grid)
    if isinstance(shape, Matrix):
        return []
    if shape.machine is not None:
        return list(dict.fromkeys(filter(None, grid.cells[shape.first :, shape.machine].tolist())))
    return [grid.cells[shape.first - 1, at] for at in shape.times if shape.first]


def read_changeovers(
    grid: Grid,
    families: Collection[str],
    is_its_machine: IsItsMachine,
    time_unit: str,
    stated: ColumnUnit,
    decimal: str | None,
) -> Changeovers:
    """Read the times between these families. The table's other families are passed over."""
    grid = without_hash_comments(grid)
    shape = shape_of(grid)
    if isinstance(shape, Matrix):
        entries, heading = _in_a_matrix(grid, shape)
    else:
        entries, heading = _listed(grid, shape, is_its_machine)
    labels = {label for entry in entries for label in entry[:2] if label}
    family = _families_meant(labels, families)
    wanted, notes = _between_families(grid, entries, family)
    marks = {entry: grid.cells[entry[2:]] for entry in wanted}
    forbidden = [entry[:2] for entry in wanted if is_forbidden(marks[entry])]
    crossed = [entry[:2] for entry in wanted if marks[entry] in CROSSES]
    wanted = [
        each for each in wanted if marks[each] not in CROSSES and not is_forbidden(marks[each])
    ]
    if others := sorted(labels - family.keys()):
        notes.insert(0, f"passed over {some_of(others)}, which no job has")
    unit = stated or ColumnUnit.in_title(heading) or ColumnUnit.named(heading.rpartition(" ")[2])
    read = _times(grid, wanted, unit, time_unit, decimal)
    cells = [grid.cells[row, column] for _, _, row, column in wanted]
    has_a_unit = bool(unit) or not cells or not all(map(_is_bare, cells))
    times = _by_family(grid, wanted, read.values.tolist())
    notes = [*grid.notes, *notes, *read.notes]
    return Changeovers(times, labels, has_a_unit, notes, forbidden, crossed)


def _families_meant(labels: set[str], families: Collection[str]) -> dict[str, str]:
    """The job's family that each of a table's labels stands for, if any."""
    by_key = {key_of(family): family for family in families}
    alike = {label: by_key[key_of(label)] for label in labels if key_of(label) in by_key}
    return alike | {label: label for label in labels if label in families}


def _between_families(
    grid: Grid, entries: list[Entry], family: dict[str, str]
) -> tuple[list[Entry], list[str]]:
    """The entries that have a time from one family of the jobs to another, and notes."""
    wanted: list[Entry] = []
    notes = [] if entries else ["it lists no changeover"]
    for before, after, row, column in entries:
        cell = grid.cells[row, column]
        known = [family[label] for label in (before, after) if label in family]
        if cell in BLANKS or not known or (cell in CROSSES and "" in (before, after)):
            continue
        if "" in (before, after):
            raise InputError(
                f"{grid.place(row, column)} has a time, but a family's name is missing."
            )
        if len(set(known)) == 2:
            wanted.append((family[before], family[after], row, column))
        elif len(known) == 2 and 0 < rough_value(cell) < _NEVER:
            notes = [_WITHIN_A_FAMILY]
    return wanted, notes


def _times(
    grid: Grid, entries: list[Entry], unit: ColumnUnit, time_unit: str, decimal: str | None
) -> ParsedTimes:
    cells = [grid.cells[row, column] for _, _, row, column in entries]
    source = TimeCells(cells, [unit], np.zeros(len(cells), dtype=np.int64), grid.origin, decimal)
    try:
        read = parse_times(source, time_unit)
    except JobError as error:
        raise InputError(f"{grid.place(*entries[error.index][2:])} {error}") from None
    if read.unit != time_unit:
        remedy = option("changes", f"time_unit={read.unit}")
        raise InputError(
            f"its times are in {read.unit}, but the jobs' have no unit. "
            f"If theirs is the same, use {remedy}."
        )
    return read


def _is_bare(cell: str) -> bool:
    return cell[-1].isdigit() and ":" not in cell


def _by_family(grid: Grid, entries: list[Entry], times: list[float]) -> dict[str, dict[str, float]]:
    table: dict[str, dict[str, float]] = {}
    for (before, after, row, column), time in zip(entries, times, strict=True):
        if table.setdefault(before, {}).setdefault(after, time) != time:
            pair = f"{shorten(before)!r} to {shorten(after)!r}"
            raise InputError(f"{grid.place(row, column)} is a second time from {pair}. Keep one.")
    return table


def _above(grid: Grid, row: int, column: int) -> str:
    """A cell's text, after all that stands in the rows above it."""
    return " ".join(
        [*filter(None, grid.cells[:row].ravel().tolist()), grid.cells[row, column]]
    ).strip()


def _in_a_matrix(grid: Grid, shape: Matrix) -> tuple[list[Entry], str]:
    height, width = grid.cells.shape
    entries = []
    for row in range(shape.header + 1, height):
        for column in range(shape.labels + 1, width):
            families = [grid.cells[row, shape.labels], grid.cells[shape.header, column]]
            before, after = families[::-1] if shape.is_flipped else families
            entries.append((before, after, row, column))
    return entries, _above(grid, shape.header, shape.labels)


def _listed(grid: Grid, shape: Listing, is_its_machine: IsItsMachine) -> tuple[list[Entry], str]:
    rows = list(range(shape.first, len(grid)))
    if not rows:
        return [], ""
    column = _column_of_times(grid, shape, is_its_machine)
    if shape.machine is not None:
        names = machines_listed(grid)
        own = list(filter(is_its_machine, names))
        unknown = [name for name in names if is_its_machine(name) is None]
        if not own and len(unknown) > 1:
            raise _which_machine(unknown)
        # A row that names no machine is for all.
        rows = [row for row in rows if grid.cells[row, shape.machine] in ("", *(own or unknown))]
    entries = [
        (grid.cells[row, shape.before], grid.cells[row, shape.after], row, column) for row in rows
    ]
    return entries, _above(grid, shape.first - 1, column) if shape.first else ""


def _column_of_times(grid: Grid, shape: Listing, is_its_machine: IsItsMachine) -> int:
    if not shape.times:
        raise InputError("no column has the times of the changeovers.")
    if len(shape.times) == 1:
        return shape.times[0]
    titles = {at: grid.cells[shape.first - 1, at] for at in shape.times if shape.first}
    own = [at for at in titles if is_its_machine(titles[at])]
    if len(own) != 1:
        raise _which_machine(list(titles.values()))
    return own[0]


def _which_machine(names: list[str]) -> InputError:
    return InputError(
        f"it has times for {some_of(names)}, and none is this machine's name. "
        "Put # and the right one after the table's name."
    )
