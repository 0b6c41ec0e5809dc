"""Ma and Mb."""

from dataclasses import dataclass

from simpy.events import ProcessGenerator

from cellsim.simulation.buffer import Buffer
from cellsim.simulation.operation import Operation
from cellsim.simulation.recorder import Log
from cellsim.simulation.stations import LoadingStation, UnloadingStation


@dataclass
class Machine:
    """Works on one part at a time."""

    source: LoadingStation | Buffer
    operation: Operation
    destination: Buffer | UnloadingStation
    log: Log

    def run(self) -> ProcessGenerator:
        """Take a part, work on it, and hold it until it can be passed on."""
        while True:
            part = yield from self.source.get()
            self.log("start", part)
            yield self.operation.perform(part)
            self.log("finish", part)
            yield from self.destination.put(part)
