"""How long a machine takes to change from one job to another."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from cellsim.messages.errors import InputError, did_you_mean, shorten, some_of
from cellsim.model.frozen_dict import FrozenDict
from cellsim.model.limits import MAX_CHANGEOVER_FAMILIES
from cellsim.model.time.clock import Floats, Ints, to_ticks, to_units
from cellsim.model.time.times import checked_ticks

Changeover = Mapping[str, Mapping[str, float]]  # from one family, then to another
Forbidden = Mapping[str, Sequence[str]]  # for a family, those that may not follow it

NO_JOB = -1  # comes before the first, and is of the family that the machine is set up for
_NO_ENTRY = -1


def checked_changeover(given: Any, label: str) -> Changeover | None:
    """A user's table of changeover times; None if it has no entry."""
    if given is None or (isinstance(given, str) and given == "none"):
        return None
    rows: Any = given.values() if isinstance(given, Mapping) else [None]
    if not all(isinstance(row, Mapping) for row in rows):
        raise InputError(
            f"{label} must give a time from each family to others, like "
            f"{{ steel = {{ alu = 25 }} }}, not {shorten(repr(given))}."
        )
    if len({*given, *(after for row in rows for after in row)}) > MAX_CHANGEOVER_FAMILIES:
        raise InputError(f"{label} has more than {MAX_CHANGEOVER_FAMILIES:,} families, the limit.")
    table = {str(before).strip(): _checked_row(before, given[before], label) for before in given}
    return FrozenDict({before: row for before, row in table.items() if row}) or None


def _checked_row(before: object, row: Mapping[Any, Any], label: str) -> FrozenDict:
    afters = [str(after).strip() for after in row]
    ticks = checked_ticks(list(row.values()), lambda at: f"{label} from {before} to {afters[at]}")
    times = dict(zip(afters, map(to_units, ticks), strict=True))
    if times.pop(str(before).strip(), 0):
        raise InputError(
            f"{label} has a time from {before} to itself, but jobs of one family follow each other "
            "without a set-up. Make it 0."
        )
    return FrozenDict(times)


def checked_forbidden(given: Any, label: str) -> Forbidden | None:
    """A user's changes that a machine must not make; None if there are none."""
    if given is None or (isinstance(given, str) and given == "none"):
        return None
    rows: Any = given.values() if isinstance(given, Mapping) else [None]
    if not all(isinstance(row, list | tuple | str) for row in rows):
        raise InputError(
            f"{label} must list the families that may not follow each one, like "
            f'{{ iron = ["alu"] }}, not {shorten(repr(given))}.'
        )
    table = {}
    for before, row in given.items():
        afters = [str(after).strip() for after in ([row] if isinstance(row, str) else row)]
        if str(before).strip() in afters:
            raise InputError(f"{label} forbids {before} to follow itself, which is no change.")
        if afters:
            table[str(before).strip()] = tuple(dict.fromkeys(afters))
    return FrozenDict(table) or None


def only_among(table: Changeover | Forbidden | None, families: set[str]) -> dict[str, Any]:
    """The entries between these families."""

    def within(row: Mapping[str, float] | Sequence[str]) -> object:
        afters = [after for after in row if after in families]
        return {after: row[after] for after in afters} if isinstance(row, Mapping) else afters

    return {before: within(row) for before, row in (table or {}).items() if before in families}


def families_in(changeover: Changeover | Forbidden) -> list[str]:
    """Those that a table names."""
    afters = (after for row in changeover.values() for after in row)
    return list(dict.fromkeys([*changeover, *afters]))


def check_families_exist(
    changeover: Changeover | Forbidden, families: Sequence[str], label: str
) -> None:
    """Refuse a table that names any other family, since that is most likely misspelt."""
    known = dict.fromkeys(families)
    if unknown := [name for name in families_in(changeover) if name not in known]:
        raise InputError(
            f"{label} names the family {shorten(unknown[0])!r}, which no job has."
            f"{did_you_mean(unknown[0], list(known)[:1000])} "
            f"The families are {some_of(list(known))}."
        )


class Setups:
    """The set-up times of one machine, in ticks.

    Attributes
    ----------
    own
        Each job's own set-up time.
    family
        A number for each job's family, and a last one for ``NO_JOB``.
    row, entries
        For each of those, its row and column in the changeover table; the last has no entries.
    """

    def __init__(
        self,
        families: Sequence[str],
        own: Ints,
        changeover: Changeover | None,
        set_up_for: str | None,
    ) -> None:
        table = changeover or {}
        number_of = {name: number for number, name in enumerate(dict.fromkeys(families))}
        named = families_in(table)
        row_of = {name: row for row, name in enumerate(named)}
        self.own = own
        with_the_start = [*families, set_up_for or ""]
        self.family = np.array([number_of.get(name, -1) for name in with_the_start], dtype=np.int64)
        self.row = np.array([row_of.get(name, -1) for name in with_the_start], dtype=np.int64)
        self.entries = np.full((len(named) + 1,) * 2, _NO_ENTRY, dtype=np.int64)
        for before, times in table.items():
            ticks = to_ticks(np.array(list(times.values()), dtype=float))
            self.entries[row_of[before], [row_of[after] for after in times]] = ticks

    def between(self, previous: Ints, jobs: Ints) -> Ints:
        """The set-up before each job, if it follows the one in ``previous``."""
        is_a_change = self.family[previous] != self.family[jobs]
        return np.where(is_a_change, self.on_a_change(previous, jobs), 0)

    def on_a_change(self, previous: Ints, jobs: Ints) -> Ints:
        """The same, if the families differ: the table's entry, or else the job's own time.

        It is the same for all the previous jobs that share a ``row``.
        """
        if len(self.entries) == 1:
            return self.own[jobs]
        entry = self.entries[self.row[previous], self.row[jobs]]
        return np.where(entry == _NO_ENTRY, self.own[jobs], entry)

    def mean(self, shares: Floats) -> float:
        """The mean set-up, if each job is drawn at random with these shares."""
        jobs = np.arange(len(shares))
        family = self.family[jobs]
        of_its_family = np.bincount(family, shares)[family]
        _, firsts, rows = np.unique(self.row[jobs], return_index=True, return_inverse=True)
        mean = 0.0
        for row, of_the_row in enumerate(np.bincount(rows, shares)):
            comes_before = of_the_row - np.where(rows == row, of_its_family, 0)
            mean += (shares * comes_before * self.on_a_change(firsts[row], jobs)).sum()
        return float(mean)

    def as_the_first(self) -> Ints:
        """By job: its set-up if no job goes before it."""
        return self.between(np.array(NO_JOB), np.arange(len(self.own)))

    def least_after_another_family(self) -> Ints:
        """By job: the shortest set-up that it can get where the family changes."""
        rows = self.row[:-1]
        is_of_a_job = np.isin(np.arange(len(self.entries)), rows)
        is_entry = (self.entries != _NO_ENTRY) & is_of_a_job[:, None]
        shortest = np.where(is_entry, self.entries, self.longest()).min(axis=0)[rows]
        others = int(self.family.max())
        has_every_entry = is_entry.sum(axis=0)[rows] == others
        by_entry_or_own = np.minimum(shortest, self.own)
        return np.asarray(np.where(has_every_entry & (others > 0), shortest, by_entry_or_own))

    def least_of_the_family(self) -> Ints:
        """By job: the shortest set-up with which the machine can come to its family."""
        family = self.family[:-1]
        least = np.full(family.max() + 1, self.longest())
        np.minimum.at(
            least, family, np.minimum(self.as_the_first(), self.least_after_another_family())
        )
        return least[family]

    def least_between_families(self) -> Ints:
        """The shortest set-up from each family to each, by their numbers."""
        family = self.family[:-1]
        one_of_each = np.unique(family, return_index=True)[1]
        least = np.full((len(one_of_each),) * 2, self.longest())
        times = self.between(one_of_each, np.arange(len(family))[:, None])
        np.minimum.at(least, family, times)
        return least.T

    def longest(self) -> int:
        """The longest set-up of all."""
        return int(max(self.own.max(), self.entries.max()))
