"""The two ends of the cell."""

from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import count
from typing import NamedTuple

import simpy
from simpy.events import NORMAL, EventPriority, ProcessGenerator

from cellsim.model.dispatch import CellState, Queue, Ticket
from cellsim.simulation.buffer import Buffer
from cellsim.simulation.part import GetsPart, Part
from cellsim.simulation.recorder import Log
from cellsim.simulation.tokens import Tokens


class Lot(NamedTuple):
    """Parts that follow each other and are released together."""

    release: int
    parts: list[Part]


class LoadingStation:
    """Holds the parts that have not yet entered the cell, and hands on the next one."""

    def __init__(
        self,
        env: simpy.Environment,
        lots: list[Lot],
        pallets: Tokens | None,
        log: Log,
        loaded: int,
    ) -> None:
        self.env = env
        self.lots = lots
        self.pallets = pallets
        self.log = log
        self.line = deque(part for lot in lots for part in lot.parts)
        self.release = env.event()
        self.loaded = loaded

    def run(self) -> ProcessGenerator:
        """Release the parts, each when its time has come."""
        lots = sorted(self.lots, key=lambda lot: lot.release)
        self.lots = []
        for lot in lots:
            yield self.env.timeout(lot.release - self.env.now)
            self.admit(lot)
            if self.release.callbacks:  # somebody is waiting
                self.release.succeed()
                self.release = self.env.event()

    def admit(self, lot: Lot) -> None:
        """Take in parts that are released."""
        for part in lot.parts:
            part.is_released = True
            self.log("ready", part)

    def get(self) -> GetsPart:
        """Ma asks for a part when it is free, or the bench does. Here the sequence is made."""
        if self.pallets is not None:
            yield self.pallets.take()
        part = yield from self.choose()
        part.position = self.loaded
        self.loaded += 1
        return part

    def choose(self) -> GetsPart:
        """Take the first part in line, once it is released."""
        while not (self.line and self.line[0].is_released):
            yield self.release
        return self.line.popleft()


class DispatchingStation(LoadingStation):
    """A loading station at which a rule picks each next job. ``look`` shows it the cell."""

    def dispatch_by(
        self, queue: Queue, fixed: list[int], due: Sequence[int], look: Callable[[], CellState]
    ) -> None:
        """Hand the choice to a rule's queue, after the ``fixed`` jobs. ``due`` is by job."""
        self.queue = queue
        self.due = due
        self.look = look
        self.fixed = set(fixed)
        self.line = deque(part for part in self.line if part.job in self.fixed)
        self.waiting: dict[int, Lot] = {}
        self.arrivals = count()
        self.order = list(fixed)

    def admit(self, lot: Lot) -> None:
        """Let a job that is released join the queue."""
        super().admit(lot)
        if (job := lot.parts[0].job) not in self.fixed:
            self.waiting[job] = lot
            self.queue.add(Ticket(next(self.arrivals), job, lot.release, self.due[job]))

    def choose(self) -> GetsPart:
        """Take the next part in line. If there is none, first ask the rule for a job."""
        if not self.line:
            while not self.waiting:
                yield self.release
            yield _after_all_else(self.env)
            self.order.append(self.queue.take(int(self.env.now), self.look).row)
            self.line.extend(self.waiting.pop(self.order[-1]).parts)
        return (yield from super().choose())


def _after_all_else(env: simpy.Environment) -> simpy.Event:
    """An event that happens now, but last. So no tie can change what a rule sees."""
    event = env.event()
    event._ok = True  # as ``succeed`` does, which takes no priority
    event._value = None
    env.schedule(event, priority=EventPriority(NORMAL + 1))
    return event


class UnloadingStation:
    """Takes each finished part out of the cell. Any time for that has passed on its bench."""

    def __init__(self, pallets: Tokens | None, log: Log) -> None:
        self.pallets = pallets
        self.log = log
        self.delivered: list[Part] = []

    def put(self, part: Part) -> ProcessGenerator:
        """Deliver a part, and send its pallet back to the loading station."""
        self.log("deliver", part)
        self.delivered.append(part)
        if self.pallets is not None:
            self.pallets.give_back()
        yield from ()  # like a buffer it is waited for, but it never blocks


@dataclass
class Bench:
    """Where a station that takes time works on a part, between the line before it and behind it."""

    env: simpy.Environment
    time: int
    log: Log
    before: LoadingStation | Buffer
    behind: Buffer | UnloadingStation

    def run(self) -> ProcessGenerator:
        """Take a part, load or unload it, and hold it until it can be passed on."""
        while True:
            part = yield from self.before.get()
            self.log("start", part)
            yield self.env.timeout(self.time)
            self.log("finish", part)
            yield from self.behind.put(part)
