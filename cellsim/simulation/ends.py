"""The two ends of the cell: where the sequence is made, and where the parts leave."""

from collections import deque
from collections.abc import Iterable, Iterator
from itertools import count, groupby
from operator import attrgetter
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
import simpy
from simpy.events import NORMAL, EventPriority, ProcessGenerator

from cellsim.model.dispatch import Rule, Ticket
from cellsim.model.route import LOADING, MA, MACHINES, UNLOADING
from cellsim.model.time.clock import Ints
from cellsim.simulation.element import Element
from cellsim.simulation.part import GetsPart, Part
from cellsim.simulation.station import Station
from cellsim.simulation.tokens import Tokens

if TYPE_CHECKING:
    from cellsim.simulation.cell import Cell

_PARTS_BETWEEN_PACKINGS = 1_000


class Lot(NamedTuple):
    """Parts that follow each other and are released together, at a time in ticks."""

    release: int
    parts: list[Part]


class BroughtByHand(NamedTuple):
    """A part for one machine, how many travelling parts that takes before it, and its release."""

    part: Part
    follows: int
    release: int


class LoadingStation(Element):
    """Holds the parts that have not yet entered the cell, and hands on the next one."""

    keeps_jobs_apart = False

    def __init__(self, cell: "Cell", order: Ints, pallets: Tokens | None) -> None:
        super().__init__(cell, LOADING.name)
        book = cell.scenario.book
        jobs = book.jobs_in(order).data
        names = map(cell.scenario.names.__getitem__, jobs)
        parts = list(map(Part, names, jobs, book.parts_in(order).data))
        self.by_hand: dict[str, deque[BroughtByHand]] = {each.name: deque() for each in MACHINES}
        travelling = self._without_those_brought_by_hand(parts)
        self.waiting_in_bb = travelling[: book.waiting_count]
        self.entered: list[Part] = []
        for part in self.waiting_in_bb:
            self.let_in(part)
        self.line = deque(travelling[book.waiting_count :])
        self._order = order
        self._pallets = pallets
        self._lots = list(self._lots_of(self.line))
        self._is_released = bytearray(len(parts))
        self._release = simpy.Event(self.env)

    def _without_those_brought_by_hand(self, parts: list[Part]) -> list[Part]:
        """Set the parts of jobs for one machine aside for it, and return the others."""
        scenario = self.cell.scenario
        if not scenario.book.has_one_machine_jobs:
            return parts
        only = scenario.only
        machine_of = {machine.key: machine.name for machine in MACHINES}
        travelling: list[Part] = []
        for position, part in enumerate(parts):
            part.position = position  # they overtake each other, so entries cannot be counted
            if key := only[part.job]:
                # Ma will not see the parts that are in Bb already.
                unseen = scenario.book.waiting_count if key == MA.key else 0
                release = int(scenario.book.release[part.job])
                turn = BroughtByHand(part, len(travelling) - unseen, release)
                self.by_hand[machine_of[key]].append(turn)
            else:
                travelling.append(part)
        return travelling

    def _lots_of(self, parts: Iterable[Part]) -> Iterator[Lot]:
        book = self.cell.scenario.book
        if not book.has_releases and not self.keeps_jobs_apart:
            yield Lot(0, list(parts))
            return
        releases = book.release.tolist()
        for job, lot in groupby(parts, attrgetter("job")):
            yield Lot(releases[job], list(lot))

    def let_in(self, part: Part) -> None:
        """Note that a part enters the cell, which gives it the next position unless it has one."""
        if part.position < 0:
            part.position = len(self.entered)
        self.entered.append(part)

    def in_sequence(self) -> list[Part]:
        """The parts that have entered, by their positions."""
        if self.cell.scenario.book.has_one_machine_jobs:
            self.entered.sort(key=attrgetter("position"))
        return self.entered

    def job_order(self) -> Ints:
        """The jobs in the order in which they went in."""
        return self._order

    def _processes(self) -> list[ProcessGenerator]:
        return [self._release_in_time()]

    def _release_in_time(self) -> ProcessGenerator:
        lots = deque(sorted(self._lots, key=lambda lot: lot.release))
        self._lots = []
        while lots:
            yield simpy.Timeout(self.env, lots[0].release - self.env.ticks)
            self.admit(lots.popleft())
            if self._release.callbacks:  # somebody is waiting
                self._release.succeed()
                self._release = simpy.Event(self.env)

    def admit(self, lot: Lot) -> None:
        """Take in parts that are released."""
        for part in lot.parts:
            self._is_released[part.index] = True
            self.log("ready", part)

    def get(self) -> GetsPart:
        if self._pallets is not None:
            yield self._pallets.take()
        while not (self.line and self._is_released[self.line[0].index]):
            yield from self.wait_for_a_part()
        part = self.line.popleft()
        self.let_in(part)
        return part

    def wait_for_a_part(self) -> Iterable[simpy.Event]:
        """The line is empty, or its first part is not yet released."""
        yield self._release


class DispatchingStation(LoadingStation):
    """A loading station at which a rule picks each next job, after those that are fixed."""

    keeps_jobs_apart = True

    def __init__(self, cell: "Cell", rule: Rule, pallets: Tokens | None) -> None:
        scenario = cell.scenario
        fixed = scenario.fixed_jobs
        as_listed = np.append(fixed, np.delete(np.arange(len(scenario)), fixed))
        super().__init__(cell, as_listed, pallets)
        self._queue = rule.new_queue(scenario)
        self._due = scenario.book.due.tolist()
        self._chosen = fixed.tolist()
        self._fixed = set(self._chosen)
        self.line = deque(part for part in self.line if part.job in self._fixed)
        self._waiting: dict[int, Lot] = {}
        self._arrivals = count()

    def job_order(self) -> Ints:
        return np.array(self._chosen, dtype=np.int64)

    def admit(self, lot: Lot) -> None:
        """Let a job that is released join the rule's queue."""
        super().admit(lot)
        if (job := lot.parts[0].job) not in self._fixed:
            self._waiting[job] = lot
            self._queue.add(Ticket(next(self._arrivals), job, lot.release, self._due[job]))

    def wait_for_a_part(self) -> Iterable[simpy.Event]:
        """If the line is empty and a job is waiting, ask the rule."""
        if self.line or not self._waiting:
            yield self._release
            return
        yield _after_all_else(self.env)
        if not self.line and self._waiting:
            self._chosen.append(self._queue.take(self.env.ticks, self.cell._state).row)
            self.line.extend(self._waiting.pop(self._chosen[-1]).parts)


def _after_all_else(env: simpy.Environment) -> simpy.Event:
    """An event that happens now, but last. So no tie can change what a rule sees."""
    event = env.event()
    event._ok = True  # as ``succeed`` does, which takes no priority
    event._value = None
    env.schedule(event, priority=EventPriority(NORMAL + 1))
    return event


class UnloadingStation(Element):
    """Takes each finished part out of the cell. Any time for that has passed on its bench."""

    def __init__(self, cell: "Cell", pallets: Tokens | None) -> None:
        super().__init__(cell, UNLOADING.name)
        self.delivered = 0
        self._pallets = pallets

    def put(self, part: Part) -> Iterable[simpy.Event]:
        self.log("deliver", part)
        self.count_one_more()
        if self._pallets is not None:
            self._pallets.give_back()
        return ()

    def count_one_more(self) -> None:
        """Note that a part has left the cell, here or by hand."""
        self.delivered += 1
        if self.delivered % _PARTS_BETWEEN_PACKINGS == 0:
            self.cell._recorder.pack()


class Bench(Station):
    """Where a part is loaded or unloaded, if that takes time."""
