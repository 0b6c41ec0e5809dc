"""A table's column of priorities."""

from cellsim.io.tables.mapping import Mapping
from cellsim.io.tables.read.columns import ColumnReader
from cellsim.io.tables.table import Table
from cellsim.io.tables.values.priorities import Priorities, priorities_of
from cellsim.messages.errors import InputError, option, shorten
from cellsim.messages.wording import amount


def priorities_in(table: Table, mapping: Mapping, at: int) -> Priorities | str:
    """What a column's texts mean. Closed orders count too, so that it stays from day to day."""
    cells = table.body.cells[:, at].tolist()
    if mapping.has_a_row_per_operation:
        cells = table.body.cells[table.body.heads_of_rows(mapping.columns["name"].at), at].tolist()
    return priorities_of(cells, mapping.assume.get("most_urgent") == "highest")


def weights_by_priority(reader: ColumnReader) -> list[float]:
    """Each job's weight. A note says which priority weighs how much."""
    table, mapping = reader.table, reader.mapping
    at = mapping.columns["priority"].at
    title = shorten(table.label(at))
    if "weight" in mapping.columns:
        other = table.reference(mapping.columns["weight"].at)
        raise InputError(
            f"both {title} and {shorten(other)} would give the weights. Leave one aside, as with "
            f"{option('ignore', other)}."
        )
    found = priorities_in(table, mapping, at)
    if isinstance(found, str):
        place = table.body.place(table.body.cells[:, at].tolist().index(found), at)
        remedy = option("read_as", f"{table.reference(at)}: {shorten(found)}=1")
        raise InputError(
            f"{place}: {title} is {shorten(found)!r}. Priorities must all be numbers, or letters, "
            f"or words such as high and low. Correct the cell, or say what it means with {remedy}."
        )
    cells = table.body.cells[reader.rows.first, at].tolist()
    levels = sorted(set(cells), key=lambda cell: (-found.weights[cell], cell))
    shown = levels if len(levels) <= 6 else [levels[0], levels[-1]]
    words = (
        f"{shorten(cell, 12) or 'blank'} weighs {amount(found.weights[cell])}" for cell in shown
    )
    reader.note(f"{title} {', '.join(words)}")
    return [found.weights[cell] for cell in cells]
