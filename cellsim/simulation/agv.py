"""The vehicles, and the two ways that they share."""

from collections.abc import Iterable, Sequence
from heapq import heappop, heappush
from itertools import count
from typing import TYPE_CHECKING

import simpy
from simpy.events import ProcessGenerator

from cellsim.model.route import AGV
from cellsim.simulation.buffer import ReservedBuffer
from cellsim.simulation.element import Element
from cellsim.simulation.operation import Operation
from cellsim.simulation.part import Part
from cellsim.simulation.recorder import Note

if TYPE_CHECKING:
    from cellsim.simulation.cell import Cell


class Way:
    """One direction between Ba and Bb. It is so narrow that no vehicle can overtake."""

    def __init__(self, trip: Operation, is_shared: bool) -> None:
        self.trip = trip
        self._is_shared = is_shared
        # A heap of when each vehicle set off, its part's position, and a number against ties.
        self._under_way: list[tuple[int, int, int]] = []
        self._numbers = count()
        self._following: dict[tuple[int, int, int], simpy.Event] = {}

    def drive(self, part: Part, log: Note) -> Iterable[simpy.Event]:
        """Make the trip that belongs to this part."""
        if self._is_shared:
            return self._behind_those_ahead(part, log)
        return (self.trip.perform(part, log),)

    def _behind_those_ahead(self, part: Part, log: Note) -> ProcessGenerator:
        under_way = self._under_way
        turn = self.trip.env._now, part.position, next(self._numbers)
        heappush(under_way, turn)
        yield self.trip.perform(part, log)
        if under_way[0] is not turn:
            self._following[turn] = simpy.Event(self.trip.env)
            yield self._following[turn]
        heappop(under_way)
        if under_way and under_way[0] in self._following:
            self._following.pop(under_way[0]).succeed()


class Agv(Element):
    """One vehicle of a ``Cell``. It starts at Ba, and carries one part at a time.

    Parameters
    ----------
    cell, number
        Its cell, and its number in the fleet, from 0.

    Attributes
    ----------
    env
        The SimPy environment. Its ``now`` and its ``timeout`` are in the scenario's unit.

    Examples
    --------
    >>> class Docking(cellsim.Agv):
    ...     def drive_back(self, part):
    ...         yield from super().drive_back(part)
    ...         with self.activity(kind="docking"):
    ...             yield self.env.timeout(1)
    >>> class DockingCell(cellsim.Cell):
    ...     def make_vehicle(self, number):
    ...         return Docking(self, number)
    """

    acts = True

    def __init__(self, cell: "Cell", number: int) -> None:
        super().__init__(cell, AGV.name, unit=number)
        self.number = number
        self._is_away = False

    def run(self) -> ProcessGenerator:
        """The vehicle's process: wait for a part, ``carry`` it, and ``drive_back``, for ever.

        Examples
        --------
        >>> class Late(cellsim.Agv):
        ...     def run(self):
        ...         yield self.env.timeout(30)
        ...         yield from super().run()
        """
        reserves = isinstance(self.behind, ReservedBuffer)
        while True:
            if reserves:
                yield self.behind.reserve()  # type: ignore[attr-defined]
            part = yield from self.before.get()
            self._is_away = True
            yield from self.carry(part)
            yield from self.behind.put(part)
            yield from self.drive_back(part)
            self._is_away = False

    def carry(self, part: Part) -> ProcessGenerator:
        """Make the loaded trip.

        Examples
        --------
        >>> class Gripping(cellsim.Agv):
        ...     def carry(self, part):
        ...         with self.activity(part, "gripping"):
        ...             yield self.env.timeout(0.5)
        ...         yield from super().carry(part)
        """
        part.vehicle = self.number
        self.log("depart", part)
        yield from self.cell._way_out.drive(part, self.log)
        self.log("arrive", part)

    def drive_back(self, part: Part) -> ProcessGenerator:
        """Make the empty trip, after the part has been handed over.

        Examples
        --------
        >>> class Resting(cellsim.Agv):
        ...     def drive_back(self, part):
        ...         yield from super().drive_back(part)
        ...         yield self.env.timeout(2)
        """
        yield from self.cell._way_back.drive(part, self.log)
        self.log("return", part)


class Fleet(Element):
    """The vehicles, as one stage. They wait at Ba in this order."""

    acts = True

    def __init__(self, cell: "Cell", vehicles: Sequence[Agv]) -> None:
        super().__init__(cell, AGV.name)
        self.vehicles = vehicles

    def _join(self, before: Element, behind: Element) -> None:
        for vehicle in self.vehicles:
            vehicle._join(before, behind)

    def _processes(self) -> list[ProcessGenerator]:
        return [vehicle.run() for vehicle in self.vehicles]
