"""The state of the cell before the first job of a sequence."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from cellsim.model.frozen_dict import FrozenDict
from cellsim.model.jobs.setups import NO_JOB


class StartState(NamedTuple):
    """What every interpreter of the rules, and every search, starts from. The default is empty.

    Attributes
    ----------
    last_job
        The job that the machines are set up for.
    earlier
        For each instant of the rules, its ticks for the parts that went before, in their order.
    """

    last_job: int = NO_JOB
    earlier: Mapping[str, Sequence[int]] = FrozenDict()

    def instant(self, name: str, back: int, otherwise: int = 0) -> int:
        """An instant of the part so many places before the first, if there is such a part."""
        times = self.earlier.get(name, ())
        return times[-back] if back <= len(times) else otherwise

    def last_instants(self, name: str, count: int) -> list[int]:
        """An instant of each of the last parts. One that is not there holds nothing up."""
        known = list(self.earlier.get(name, ()))
        return ([0] * count + known)[len(known) :]
