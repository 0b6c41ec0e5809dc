"""Which of a table's columns hold quantities, families, set-ups, dates and weights."""

from typing import NamedTuple

from cellsim.io.tables import words
from cellsim.io.tables.detect.columns import Layout, Machine
from cellsim.io.tables.detect.header import Table
from cellsim.io.tables.detect.machine_choice import in_full
from cellsim.io.tables.options import TableOptions, pick
from cellsim.io.tables.order_words import LETTERS, SETUP, column_named, machine_in
from cellsim.messages.errors import InputError, option, shorten

SETUP_COLUMNS = ("setup_a", "setup_b")
# If one of these cannot be read, the run is still right without it.
OPTIONAL_COLUMNS = ("due", "weight", "share")


class OrderColumn(NamedTuple):
    """Where a job's column stands, and whether the user said so."""

    column: int
    is_named: bool = False


def with_columns_set_aside(table: Table, options: TableOptions) -> Table:
    """Mark the columns that the user named or ignores, so that none becomes a machine."""
    named = {_find(title, table, "columns") for title in options.named_columns().values()}
    ignored = set()
    for title in options.ignored_columns():
        roles = list(map(column_named, table.titles))
        by_role = {at for at, role in enumerate(roles) if role == title.casefold()}
        ignored |= by_role or {_find(title, table, "ignore")}
    return table.with_no_times(named, ignored)


def _find(title: str, table: Table, keyword: str) -> int:
    try:
        return pick(in_full(title, table.titles), table.titles, "column", names_first=True)
    except InputError as error:
        raise InputError(f"{option(keyword)}: {error}") from None


def order_columns(
    table: Table, layout: Layout, options: TableOptions, remarks: list[str]
) -> dict[str, OrderColumn]:
    """The columns to read, by their keywords: those that are named, and those with a title."""
    found = {
        keyword: OrderColumn(_find(title, table, "columns"), is_named=True)
        for keyword, title in options.named_columns().items()
    }
    taken = {*layout.used_columns(), *table.named, *table.ignored}
    titled: dict[str, list[int]] = {}
    for at, title in enumerate(table.titles):
        keyword = column_named(title) or LETTERS.get(title, "")
        if keyword and at not in taken and not table.grid.is_hidden(at):
            titled.setdefault(keyword, []).append(at)
    if setups := titled.pop(SETUP, []):
        titled |= _by_machine(table, layout, setups, found, remarks)
    for keyword, columns in titled.items():
        if keyword in found:
            continue
        if len(columns) == 1:
            found[keyword] = OrderColumn(columns[0])
            continue
        first, second = (shorten(table.label(at)) for at in columns[:2])
        doubt = f"both {first} and {second} could be the {keyword}"
        remedy = option("columns", f"{keyword}={first}")
        if keyword not in OPTIONAL_COLUMNS:
            raise InputError(f"{doubt}. Say which, as in {remedy}.")
        remarks.append(f"{doubt} (say which, as in {remedy})")
    return found


def _by_machine(
    table: Table,
    layout: Layout,
    columns: list[int],
    named: dict[str, OrderColumn],
    remarks: list[str],
) -> dict[str, list[int]]:
    """Give each machine the set-up column that names it, or else the one in its turn."""
    if layout.has_a_row_per_operation:
        return dict.fromkeys(SETUP_COLUMNS, columns)
    machines = dict(zip(SETUP_COLUMNS, (layout.ma, layout.mb), strict=True))
    found = {
        keyword: own
        for keyword, machine in machines.items()
        if (own := [at for at in columns if _is_for(table.titles[at], machine)])
    }
    if found:
        return found
    names = [machine_in(table.titles[at]) for at in columns]
    if len(columns) == 2 and not layout.has_other_machines:
        if sorted(names) in (["a", "b"], ["m a", "m b"], ["ma", "mb"], ["1", "2"], ["m 1", "m 2"]):
            columns = [at for _, at in sorted(zip(names, columns, strict=True))]
            names = ["", ""]
        if names[0] == names[1]:
            left_to_right = sorted(machines, key=lambda keyword: _turn(machines[keyword]))
            return {keyword: [at] for keyword, at in zip(left_to_right, columns, strict=True)}
    if not named.keys() & machines and not (layout.has_other_machines and all(names)):
        title = shorten(table.label(columns[0]))
        remedy = option("columns", f"setup_a={title},setup_b={title}")
        remarks.append(f"{title} names neither machine (to use it for both, add {remedy})")
    return {}


def _is_for(title: str, machine: Machine) -> bool:
    name = machine_in(title)
    side = words.side_of(machine.title)
    return bool(name) and name in (machine_in(machine.title), side, f"m{side}")


def _turn(machine: Machine) -> tuple[str, int]:
    return words.side_of(machine.title), machine.column
