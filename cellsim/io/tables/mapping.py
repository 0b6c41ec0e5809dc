"""What each column of a table is. Detecting makes a mapping, and reading only follows it."""

from collections import abc
from dataclasses import dataclass, field
from typing import NamedTuple

from cellsim.io.tables.table import Table
from cellsim.io.tables.values.units import ColumnUnit
from cellsim.model.frozen_dict import FrozenDict
from cellsim.model.jobs.columns import COLUMNS

TIMES = ("pa", "pb")
SETUPS = ("setup_a", "setup_b")
MOMENTS = ("release", "due")
COUNTS = ("quantity", "done", "done_a", "remaining", "base_quantity")
ORDER_ROLES = [
    keyword
    for keyword, column in COLUMNS.items()
    if not column.is_always_there and keyword not in COUNTS[1:]
]
# The roles that a user can give a column. The machines have an option of their own.
FURTHER_ROLES = (*ORDER_ROLES, *COUNTS[1:], "priority", "status", "closed")
ROLES = ["name", "part", *FURTHER_ROLES, "machine", "time", "step"]

Basis = str | int  # what a time is for: "part", "order", "base" (quantity) or so many parts

STATED = "as stated"
BY_TITLE = "by title"
BY_VALUES = "by values"


class Column(NamedTuple):
    """A column that has a role.

    Attributes
    ----------
    at, reason
        Its index in the table, and why it has the role.
    unit, unit_column
        The unit of its bare numbers, and the column that gives one row by row.
    date_order
        "dmy" or "mdy" if it holds dates.
    decimal
        The decimal mark that the machines' times beside it show, if any.
    """

    at: int
    reason: str
    unit: ColumnUnit = ColumnUnit()
    unit_column: int | None = None
    date_order: str = ""
    decimal: str | None = None


@dataclass(frozen=True)
class Mapping:
    """All that it takes to read a table.

    Attributes
    ----------
    columns
        The column of each role. With a row for each operation, "pa" and "pb" are the same column,
        and "machine" tells their rows apart.
    machines, times_per
        For Ma and for Mb: what the option ``machines`` would call it, and what its times are for.
    skip
        The rows to leave out: each pair is a column and a text in it.
    ignored, gaps_accepted
        The columns that the user wants left aside, and those whose unreadable cells are blank.
    decimal, assume
        As the options of these names.
    """

    columns: abc.Mapping[str, Column]
    machines: tuple[str, str]
    times_per: tuple[Basis, ...] = ("part", "part")
    skip: tuple[tuple[int, str], ...] = ()
    ignored: frozenset[int] = frozenset()
    gaps_accepted: frozenset[int] = frozenset()
    decimal: str | None = None
    assume: abc.Mapping[str, str] = field(default_factory=FrozenDict)

    @property
    def has_a_row_per_operation(self) -> bool:
        """Whether both machines' times stand in one column."""
        return "machine" in self.columns

    def at(self, role: str) -> int | None:
        """The index of a role's column, if it has one."""
        return self.columns[role].at if role in self.columns else None

    def machine_titles(self, table: Table) -> tuple[str, str]:
        """What a table calls Ma and Mb."""
        if self.has_a_row_per_operation:
            return self.machines
        ma, mb = (table.label(self.columns[role].at) for role in TIMES)
        return ma, mb

    def used(self) -> set[int]:
        """Every column that has a part in the reading."""
        of_units = {column.unit_column for column in self.columns.values()}
        own = {column.at for column in self.columns.values()}
        return own | {at for at, _ in self.skip} | {at for at in of_units if at is not None}
