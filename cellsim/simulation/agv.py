"""The vehicles, and the lane that they share."""

from dataclasses import dataclass

import simpy
from simpy.events import ProcessGenerator

from cellsim.simulation.buffer import Buffer, ReservedBuffer
from cellsim.simulation.operation import Operation
from cellsim.simulation.part import Part
from cellsim.simulation.recorder import Log


class Way:
    """One direction between Ba and Bb. Vehicles leave it in the order of their parts."""

    def __init__(self, env: simpy.Environment, trip: Operation, first_position: int) -> None:
        self.env = env
        self.trip = trip
        self.next_out = first_position
        self.following: dict[int, simpy.Event] = {}

    def drive(self, part: Part) -> ProcessGenerator:
        """Make the trip that belongs to this part, and stay behind the vehicle ahead."""
        yield self.trip.perform(part)
        if part.position != self.next_out:
            self.following[part.position] = self.env.event()
            yield self.following[part.position]
        self.next_out += 1
        if self.next_out in self.following:
            self.following.pop(self.next_out).succeed()


@dataclass
class Agv:
    """One vehicle. It starts at Ba, and carries one part at a time."""

    number: int
    ba: Buffer
    way_out: Way
    bb: Buffer
    way_back: Way
    log: Log

    def run(self) -> ProcessGenerator:
        """Wait at Ba, carry a part to Bb, and drive back empty."""
        while True:
            if isinstance(self.bb, ReservedBuffer):
                yield self.bb.reserve()
            part = yield from self.ba.get()
            part.vehicle = self.number
            self.log("depart", part)
            yield from self.way_out.drive(part)
            self.log("arrive", part)
            yield from self.bb.put(part)
            yield from self.way_back.drive(part)
            self.log("return", part)
