"""Ba and Bb, where parts wait for the AGV and for Mb."""

from collections import deque
from collections.abc import Sequence
from math import inf

import simpy
from simpy.events import ProcessGenerator

from cellsim.simulation.part import GetsPart, Part
from cellsim.simulation.recorder import Log
from cellsim.simulation.tokens import Tokens


class Buffer:
    """A first-in, first-out queue with any number of places. None is unlimited.

    It does the job of ``simpy.Store``. But a store cannot have zero places, spends two events on
    every part even when nobody waits, and slows down as its queue grows.
    """

    def __init__(
        self,
        env: simpy.Environment,
        places: int | None,
        log: Log | None = None,
        waiting: Sequence[Part] = (),
    ) -> None:
        self.env = env
        self.places = inf if places is None else places
        self.log = log
        self.parts: deque[Part] = deque(waiting)  # at the start, these may be too many
        self.takers: deque[simpy.Event] = deque()
        self.blocked: deque[tuple[Part, simpy.Event]] = deque()

    def put(self, part: Part) -> ProcessGenerator:
        """Hand a part in. Its machine or vehicle is blocked until there is a place or a taker."""
        if self.takers:
            self._let_in(part)
            self.takers.popleft().succeed(self.parts.popleft())
        elif len(self.parts) < self.places:
            self._let_in(part)
        else:
            handed_in = self.env.event()
            self.blocked.append((part, handed_in))
            yield handed_in

    def get(self) -> GetsPart:
        """Take the first part, or wait in line for one."""
        if self.blocked and len(self.parts) <= self.places:
            part, handed_in = self.blocked.popleft()
            self._let_in(part)
            handed_in.succeed()
        if self.parts:
            return self.parts.popleft()
        self.takers.append(self.env.event())
        return (yield self.takers[-1])

    def machine_is_free(self) -> None:
        """Hear that the machine behind this buffer has let go of its part."""

    def _let_in(self, part: Part) -> None:
        self.parts.append(part)
        if self.log:
            self.log("enter", part)


class ReservedBuffer(Buffer):
    """Bb under reserved dispatch: a vehicle books a place in it before it sets off."""

    def __init__(
        self, env: simpy.Environment, places: int | None, log: Log, waiting: Sequence[Part]
    ) -> None:
        super().__init__(env, places, log, waiting)
        self.free_places = Tokens(env, self.places - len(waiting))

    def reserve(self) -> simpy.Event:
        """Wait for a place that no other vehicle has booked."""
        return self.free_places.take()

    def machine_is_free(self) -> None:
        """With no places, the free machine is the place."""
        if self.places == 0:
            self.free_places.give_back()

    def get(self) -> GetsPart:
        """Take a part, which frees its place."""
        part = yield from super().get()
        if self.places > 0:
            self.free_places.give_back()
        return part
