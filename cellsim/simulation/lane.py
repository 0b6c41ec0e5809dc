"""One direction of the vehicles' lane, in which none can overtake."""

import simpy
from simpy.events import ProcessGenerator

from cellsim.simulation.operations import Work


class Lane:
    """Vehicles enter in the order of their jobs, and leave in that order however they fare."""

    def __init__(self, env: simpy.Environment, drive: Work) -> None:
        self._env, self._drive = env, drive
        self._next_out = 0
        self._following: dict[int, simpy.Event] = {}

    def trip(self, job: int) -> ProcessGenerator:
        """Drive to the other end, and stay behind the vehicle ahead."""
        yield self._drive(job)
        if job != self._next_out:
            self._following[job] = self._env.event()
            yield self._following[job]
        self._next_out += 1
        if self._next_out in self._following:
            self._following.pop(self._next_out).succeed()
