"""Ma and Mb."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from simpy.events import ProcessGenerator

from cellsim.simulation.buffer import Buffer
from cellsim.simulation.operation import Operation
from cellsim.simulation.part import Part
from cellsim.simulation.recorder import Log
from cellsim.simulation.stations import LoadingStation, UnloadingStation


@dataclass
class Tooling:
    """The family that a machine is set up for. ``families`` and ``setups`` are by job."""

    families: Sequence[str]
    setups: Sequence[int]
    changeover: Mapping[tuple[str | None, str], int]
    family: str | None

    def change_for(self, part: Part) -> int:
        """Take on the part's family, and say how long that takes."""
        before = self.family
        self.family = self.families[part.job]
        if self.family == before:
            return 0
        return self.changeover.get((before, self.family), self.setups[part.job])


@dataclass
class Machine:
    """Works on one part at a time. ``tooling`` is None in a cell without set-ups."""

    operation: Operation
    tooling: Tooling | None
    log: Log

    def set_up(self, part: Part, time: int) -> ProcessGenerator:
        """Change over to the part's family."""
        self.log("setup", part)
        yield self.operation.spend(time)
        self.log("setup_done", part)


@dataclass
class MachineA(Machine):
    """The first machine. It tells Mb of each part that enters the cell."""

    loading: LoadingStation | Buffer
    ba: Buffer
    announcements: Buffer
    part: Part | None = None  # the last that it took

    def run(self) -> ProcessGenerator:
        """Take a part, set up for it, work on it, and hold it until it can be passed on."""
        while True:
            part = self.part = yield from self.loading.get()
            if self.tooling:
                yield from self.announcements.put(part)
                if time := self.tooling.change_for(part):
                    yield from self.set_up(part, time)
            self.log("start", part)
            yield self.operation.perform(part)
            self.log("finish", part)
            yield from self.ba.put(part)


@dataclass
class MachineB(Machine):
    """The second machine. It can set up while the part is still on its way."""

    bb: Buffer
    unloading: UnloadingStation | Buffer
    announcements: Buffer
    is_busy: bool = False

    def run(self) -> ProcessGenerator:
        """Set up for the next part, wait for it, work on it, and deliver it."""
        while True:
            self.bb.machine_is_free()
            if self.tooling:
                coming = yield from self.announcements.get()
                if time := self.tooling.change_for(coming):
                    yield from self.set_up(coming, time)
            part = yield from self.bb.get()
            self.log("start", part)
            self.is_busy = True
            yield self.operation.perform(part)
            self.is_busy = False
            self.log("finish", part)
            yield from self.unloading.put(part)
