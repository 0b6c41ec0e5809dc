"""The two ends of the cell."""

from collections import deque
from typing import NamedTuple

import simpy
from simpy.events import ProcessGenerator

from cellsim.simulation.part import GetsPart, Part
from cellsim.simulation.recorder import Log


class Lot(NamedTuple):
    """Parts that follow each other and are released together."""

    release: int
    parts: list[Part]


class LoadingStation:
    """Holds the parts that have not yet entered the cell, and hands Ma the next one."""

    def __init__(
        self,
        env: simpy.Environment,
        lots: list[Lot],
        pallets: simpy.Container | None,
        log: Log,
    ) -> None:
        self.env = env
        self.lots = lots
        self.pallets = pallets
        self.log = log
        self.line = deque(part for lot in lots for part in lot.parts)
        self.release = env.event()
        self.loaded = 0

    def run(self) -> ProcessGenerator:
        """Release the parts, each when its time has come."""
        lots = sorted(self.lots, key=lambda lot: lot.release)
        self.lots = []
        for lot in lots:
            yield self.env.timeout(lot.release - self.env.now)
            for part in lot.parts:
                part.is_released = True
                self.log("ready", part)
            if self.release.callbacks:  # Ma is waiting
                self.release.succeed()
                self.release = self.env.event()

    def get(self) -> GetsPart:
        """Ma asks for a part whenever it is free. This is where the sequence is made."""
        if self.pallets is not None:
            yield self.pallets.get(1)
        while (part := self.choose()) is None:
            yield self.release
        part.position = self.loaded
        self.loaded += 1
        return part

    def choose(self) -> Part | None:
        """Take the next part: the first in line. None if that is not yet released."""
        if self.line and self.line[0].is_released:
            return self.line.popleft()
        return None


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
