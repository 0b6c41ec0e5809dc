"""The state of the cell before the first job of a sequence."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from cellsim.model.frozen_dict import FrozenDict


class StartState(NamedTuple):
    """What every interpreter of the rules, and every search, starts from. The default is empty.

    What the machines are set up for is a setting of the scenario, and no part of this.

    Attributes
    ----------
    earlier
        For each instant of the rules, its ticks for the parts that went before, in their order.
    """

    earlier: Mapping[str, Sequence[int]] = FrozenDict()

    @property
    def all_instants(self) -> list[int]:
        """Those of every kind in one list."""
        return [time for times in self.earlier.values() for time in times]

    def instant(self, name: str, back: int, otherwise: int = 0) -> int:
        """An instant of the part so many places before the first, if there is such a part."""
        times = self.earlier.get(name, ())
        return times[-back] if back <= len(times) else otherwise

    def last_instants(self, name: str, count: int) -> list[int]:
        """An instant of each of the last parts. One that is not there holds nothing up."""
        known = list(self.earlier.get(name, ()))
        return ([0] * count + known)[len(known) :]
