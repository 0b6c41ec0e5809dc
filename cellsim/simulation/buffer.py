"""Where parts wait: Ba, Bb, and any buffer of the user's own."""

from collections import deque
from collections.abc import Callable, Iterable
from math import inf
from typing import TYPE_CHECKING

import simpy

from cellsim.model.checks import Places
from cellsim.model.stage import Kind, Stage
from cellsim.simulation.element import Element
from cellsim.simulation.part import GetsPart, Part
from cellsim.simulation.tokens import Tokens

if TYPE_CHECKING:
    from cellsim.simulation.cell import Cell


class Buffer(Element):
    """A first-in, first-out queue between two stages of a ``Cell``.

    Parameters
    ----------
    cell, name
        Its cell, and what the pictures call it.
    places
        How many parts it holds: 0 or more, or None for any number. When it is full, it blocks the
        stage before it.

    Attributes
    ----------
    parts
        The parts that are in it, the next to leave first.

    Examples
    --------
    >>> class WithAStore(cellsim.Cell):
    ...     def make_stages(self):
    ...         *stages, unloading = super().make_stages()
    ...         return [*stages, cellsim.Buffer(self, "Store", 2), unloading]
    """

    # It does the job of simpy.Store. But a store cannot have zero places, spends two events on
    # every part even when nobody waits, and slows down as its queue grows.

    def __init__(self, cell: "Cell", name: str, places: int | None = None) -> None:
        super().__init__(cell, name)
        self.places = Places(least=0)(places, f"the places of {name}")
        self.parts: deque[Part] = deque()  # in a running cell, these may be too many at the start
        self._room = inf if self.places is None else self.places
        self._takers: deque[simpy.Event] = deque()
        self._blocked: deque[tuple[Part, simpy.Event]] = deque()
        self._on_offer: Callable[[Part], None] | None = None

    def _described(self) -> Stage | None:
        return Stage(self.name, Kind.BUFFER, self.name, units=0, places=self.places)

    def put(self, part: Part) -> Iterable[simpy.Event]:
        if self._on_offer:
            self._on_offer(part)
        if self._takers:
            self._let_in(part)
            self._takers.popleft().succeed(self.parts.popleft())
        elif len(self.parts) < self._room:
            self._let_in(part)
        else:
            handed_in = simpy.Event(self.env)
            self._blocked.append((part, handed_in))
            return (handed_in,)
        return ()

    def get(self) -> GetsPart:
        if self._blocked and len(self.parts) <= self._room:
            part, handed_in = self._blocked.popleft()
            self._let_in(part)
            handed_in.succeed()
        if self.parts:
            return self.parts.popleft()
        self._takers.append(simpy.Event(self.env))
        return (yield self._takers[-1])

    def _head(self) -> Part | None:
        """The part that would come out next, if one is there."""
        if self.parts:
            return self.parts[0]
        return self._blocked[0][0] if self._blocked else None

    def _let_in(self, part: Part) -> None:
        self.parts.append(part)
        self.log("enter", part)

    def _machine_is_free(self) -> None:
        """Hear that the machine behind this buffer has let go of its part."""


class Link(Buffer):
    """Joins two stages that both act. With no places, the first holds a part until it is taken."""

    def __init__(self, cell: "Cell", places: int | None) -> None:
        super().__init__(cell, "a link", places)

    def _described(self) -> None:
        return None

    def _let_in(self, part: Part) -> None:
        self.parts.append(part)


class ReservedBuffer(Buffer):
    """Bb under reserved dispatch: a vehicle books a place in it before it sets off."""

    def __init__(self, cell: "Cell", name: str, places: int, taken: int) -> None:
        super().__init__(cell, name, places)
        self._free_places = Tokens(cell.env, places - taken)

    def reserve(self) -> simpy.Event:
        """Wait for a place that no other vehicle has booked."""
        return self._free_places.take()

    def _machine_is_free(self) -> None:
        """With no places, the free machine is the place."""
        if self.places == 0:
            self._free_places.give_back()

    def get(self) -> GetsPart:
        part = yield from super().get()
        if self.places:
            self._free_places.give_back()
        return part
