"""The two ends of the cell."""

from collections import deque
from collections.abc import Iterable

import simpy
from simpy.events import ProcessGenerator

from cellsim.simulation.part import GetsPart, Part
from cellsim.simulation.recorder import Log


class LoadingStation:
    """Holds the parts that have not yet entered the cell, and hands Ma the next one."""

    def __init__(
        self, env: simpy.Environment, jobs: Iterable[int], pallets: simpy.Container | None, log: Log
    ) -> None:
        self.env = env
        self.jobs = jobs
        self.pallets = pallets
        self.log = log
        self.waiting: deque[Part] = deque()
        self.arrival = env.event()
        self.loaded = 0

    def run(self) -> ProcessGenerator:
        """Every job is ready when the run begins."""
        yield self.env.timeout(0)
        for job in self.jobs:
            part = Part(job)
            self.log("ready", part)
            self.waiting.append(part)
        self.arrival.succeed()
        self.arrival = self.env.event()

    def get(self) -> GetsPart:
        """Ma asks for a part whenever it is free. This is where the sequence is made."""
        if self.pallets is not None:
            yield self.pallets.get(1)
        while not self.waiting:
            yield self.arrival
        part = self.choose()
        part.position = self.loaded
        self.loaded += 1
        return part

    def choose(self) -> Part:
        """Take the next part from those that are waiting: the first in line."""
        return self.waiting.popleft()


class UnloadingStation:
    """Takes each finished part out of the cell. That takes no time, so it needs no process."""

    def __init__(self, pallets: simpy.Container | None, log: Log) -> None:
        self.pallets = pallets
        self.log = log
        self.delivered: list[Part] = []

    def put(self, part: Part) -> ProcessGenerator:
        """Deliver a part, and send its pallet back to the loading station."""
        self.log("deliver", part)
        self.delivered.append(part)
        if self.pallets is not None:
            yield self.pallets.put(1)
