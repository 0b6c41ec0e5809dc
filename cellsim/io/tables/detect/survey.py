"""What is known of a table's columns before any is given a role."""

import re
from functools import cached_property
from itertools import pairwise

from cellsim.io.tables import meanings
from cellsim.io.tables.grid import DATA
from cellsim.io.tables.mapping import COUNTS, MOMENTS
from cellsim.io.tables.options import TableOptions, pick
from cellsim.io.tables.table import Table
from cellsim.io.tables.titles import has, has_word
from cellsim.io.tables.values.numbers import BLANKS, SHOWN_AS_NO_TIME, share_of_times
from cellsim.messages.errors import naming, option

_ROLES_OF_THE_PART = ("family", "tray", "base_quantity", meanings.LOT_SIZE, meanings.SETUP)


class Survey:
    """A table, what the user states about it, and what each column's title and first cells say."""

    def __init__(self, table: Table, options: TableOptions) -> None:
        self.table = table
        self.options = options
        self.titles = table.titles
        self.columns = range(len(self.titles))
        self._samples: dict[int, list[str]] = {}

    def find(self, name: str) -> list[int]:
        """The columns that an option names, by title or by number."""
        is_a_number = name.isdecimal() and len(name) < 9 and int(name) - 1 in self.columns
        return self.table.titled(name) or ([int(name) - 1] if is_a_number else [])

    @cached_property
    def stated(self) -> dict[str, int]:
        """The column of each role that the user names."""
        found = {role: self.find(name) for role, name in self.options.columns.items()}
        return {role: columns[0] for role, columns in found.items() if columns}

    @cached_property
    def stated_units(self) -> dict[int, str]:
        """The unit of each column for which the user gives one."""
        return {
            at: unit
            for name, unit in self.options.units.items()
            for at in self.find(name)
            if at not in self.new or name == self.table.reference(at)
        }

    @cached_property
    def ignored(self) -> frozenset[int]:
        """The columns that the user wants left aside, by their titles or by their roles."""
        found: set[int] = set()
        for name in self._ignored_names:
            found.update(self.find(name) or self._with_the_role(name))
        return frozenset(found - set(self.stated.values()))

    @cached_property
    def _ignored_names(self) -> list[str]:
        names: list[str] = []
        for text in self.options.ignore:
            is_whole = self.find(text) or text in (self.options.titles or ())
            names += [text] if is_whole else map(str.strip, text.split(","))
        return names

    def _with_the_role(self, name: str) -> list[int]:
        roles = map(meanings.role_named, self.titles)
        return [at for at, role in enumerate(roles) if role == name.casefold()]

    def check_names(self) -> None:
        """Refuse an option that names no column, unless the column is one that has gone."""
        options = self.options
        named = {
            "columns": options.columns.values(),
            "ignore": [name for name in self._ignored_names if not self._with_the_role(name)],
            "skip": [name for name, _ in options.skip],
            "read_as": [name for name, _ in options.read_as],
            "units": [name for name in options.units if not name.endswith("changeover")],
        }
        for keyword, names in named.items():
            for name in names:
                if not self.find(name) and name not in (options.titles or ()):
                    with naming(option(keyword)):
                        pick(name, self.titles, "column")

    @cached_property
    def new(self) -> frozenset[int]:
        """The columns that were not there when the mapping was saved."""
        if self.options.titles is None:
            return frozenset()
        known = {title.casefold() for title in self.options.titles} | {""}
        return frozenset(at for at in self.columns if self.titles[at].casefold() not in known)

    def sample(self, at: int) -> list[str]:
        """The filled cells near the top of a column."""
        if at not in self._samples:
            self._samples[at] = self.table.body.sample(at)
        return self._samples[at]

    def is_of_the_orders(self, at: int) -> bool:
        """Whether a column can tell about an order. Those of a table of parts cannot."""
        return self.table.parts_from is None or at < self.table.parts_from

    def is_of_the_parts(self, at: int) -> bool:
        """Whether a column can tell how a part is made."""
        return at >= (self.table.parts_from or 0)

    def is_settled(self, at: int) -> bool:
        """Whether a column is not to be guessed at, since the user has a say on it."""
        return at in self.ignored or at in self.stated.values() or at in self.new

    def role_by_title(self, at: int) -> str:
        """The role that a column's title names, unless its cells speak against that."""
        title = self.titles[at]
        role = meanings.role_named(title)
        if role not in _ROLES_OF_THE_PART and not self.is_of_the_orders(at):
            return ""
        if role not in (*COUNTS, "tray", *MOMENTS) or has_word(title, "unnumbered"):
            return role
        cells = [cell for cell in self.sample(at) if cell not in BLANKS]
        if role not in MOMENTS:
            return role if not cells or share_of_times(cells) >= 0.5 else ""
        fits = any(re.search(r"\d", cell) or has(cell, "at_once") for cell in cells)
        return role if fits or not cells else ""

    def is_spoken_for(self, at: int) -> bool:
        """Whether the user or its title makes a column something other than names or a machine."""
        return self.is_settled(at) or bool(self.role_by_title(at))

    def holds_numbers(self, at: int) -> bool:
        """Whether most of a column could be times."""
        return share_of_times(self.sample(at)) >= 0.5

    def holds_codes(self, at: int) -> bool:
        """Whether the cells are like 100234, 100871, 230015: all different, and equally long."""
        cells = self.sample(at)
        if self.table.parts_from is not None:
            cells = list(dict.fromkeys(cells))
        are_long = all(re.fullmatch(r"[0-9]{4,}", cell) for cell in cells)
        if len(cells) < 3 or not are_long or len(set(map(len, cells))) > 1 or not all_differ(cells):
            return False
        are_round = all(cell.endswith("0") for cell in cells)
        return not are_round and (len(cells[0]) > 4 or self.numbers_the_rows(at))

    def is_shown_as_no_time(self, at: int) -> bool:
        """Whether a spreadsheet shows most of a column as money, shares or counts."""
        cells = self.sample(at)
        return 2 * sum(cell.endswith(SHOWN_AS_NO_TIME) for cell in cells) > len(cells)

    def numbers_the_rows(self, at: int) -> bool:
        """Whether a column counts up by one."""
        cells = self.sample(at)
        if cells and meanings.names_a_total(cells[-1]):
            cells = cells[:-1]
        if not cells or not all(re.fullmatch("[0-9]{1,11}", cell) for cell in cells):
            return False
        counts_up = all(after == before + 1 for before, after in pairwise(map(int, cells)))
        return counts_up and (len(cells) > 2 or (self.table.has_header and int(cells[0]) < 2))

    def is_an_index(self, at: int) -> bool:
        """Whether a column's title is that of row numbers. A blank one is, in the corner."""
        title = self.titles[at]
        return self.table.has_header and meanings.heads_an_index(title) and bool(title or at == 0)

    def of_no_time(self, columns: list[int]) -> set[int]:
        """Those of the columns that are hidden, or whose numbers are ids, prices or counts."""
        found = {at for at in columns if self._is_said_to_be_no_time(at)}
        untitled = [at for at in columns if not meanings.says_it_is_a_time(self.titles[at])]
        found.update(filter(self.is_shown_as_no_time, untitled))
        # Beside other long numbers, codes are more likely long times.
        has_short_times = any(
            not any(re.match(r"[0-9]{4}", cell) for cell in self.sample(at))
            for at in set(columns) - found
        )
        if has_short_times and (self.table.has_header or self.table.grid.origin != DATA):
            found.update(filter(self.holds_codes, untitled))
        return found

    def _is_said_to_be_no_time(self, at: int) -> bool:
        title = self.titles[at]
        if self.table.body.is_hidden(at) or self.is_spoken_for(at) or not self.is_of_the_parts(at):
            return True
        return (
            meanings.heads_no_time(title)
            or meanings.heads_jobs(title)
            or meanings.may_be_a_machine_after_all(title)
        )


def all_differ(cells: list[str]) -> bool:
    """Whether there are cells, and no two are alike."""
    return len(set(cells)) == len(cells) > 0
