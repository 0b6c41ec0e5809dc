"""The cell, put together as the paper draws it.

loading station -> Ma -> Ba -> AGV -> Bb -> Mb -> unloading station
"""

from itertools import pairwise

import simpy
from simpy.events import ProcessGenerator

from cellsim.model.clock import TICKS_PER_UNIT, Ints
from cellsim.model.realization import Realization
from cellsim.model.scenario import Scenario
from cellsim.model.setups import Changeover
from cellsim.model.times import RESOURCE_OF
from cellsim.model.trace import Trace
from cellsim.simulation.agv import Agv, Lane
from cellsim.simulation.buffer import Buffer, ReservedBuffer
from cellsim.simulation.machine import MachineA, MachineB, Tooling
from cellsim.simulation.operation import Operation
from cellsim.simulation.part import Part
from cellsim.simulation.recorder import Recorder
from cellsim.simulation.stations import LoadingStation, Lot, UnloadingStation


def simulate(scenario: Scenario, realization: Realization, order: Ints) -> Trace:
    """Run the jobs through the cell in this order, and return all that happened."""
    env = simpy.Environment()
    cell = Cell(env, scenario, realization, order)
    for process in cell.processes():
        env.process(process)
    env.run()
    return cell.trace()


class Cell:
    """The stations, machines, buffers and vehicles of one run, each joined to its neighbours."""

    def __init__(
        self, env: simpy.Environment, scenario: Scenario, realization: Realization, order: Ints
    ) -> None:
        self.scenario = scenario
        self.recorder = Recorder(env)
        log_of = self.recorder.log_of

        def operation(name: str) -> Operation:
            resource = RESOURCE_OF[name]
            downtime = scenario.downtime_ticks[resource]
            return Operation(env, realization.work[name], downtime, log_of(resource))

        pallets = simpy.Container(env, init=scenario.pallets) if scenario.pallets else None
        self.loading = LoadingStation(env, _lots(scenario, order), pallets, log_of("loading"))
        self.unloading = UnloadingStation(pallets, log_of("unloading"))

        ba = Buffer(env, scenario.ba, log_of("Ba"))
        kind_of_bb = ReservedBuffer if scenario.reserves else Buffer
        bb = kind_of_bb(env, scenario.bb, log_of("Bb"))

        announcements = Buffer(env, None)
        tooling_a = _tooling(scenario, "setup_a", scenario.ma_changeover)
        tooling_b = _tooling(scenario, "setup_b", scenario.mb_changeover)
        self.ma = MachineA(
            operation("pa"), tooling_a, log_of("Ma"), self.loading, ba, announcements
        )
        self.mb = MachineB(
            operation("pb"), tooling_b, log_of("Mb"), bb, self.unloading, announcements
        )

        way_out = Lane(env, operation("t_ab"))
        way_back = Lane(env, operation("t_ba"))
        self.fleet = [
            Agv(number, ba, way_out, bb, way_back, log_of("AGV"))
            for number in range(scenario.agv_count)
        ]

    def processes(self) -> list[ProcessGenerator]:
        """Everything that acts. The order in which they are started changes no instant."""
        vehicles = [vehicle.run() for vehicle in self.fleet]
        return [self.loading.run(), self.ma.run(), *vehicles, self.mb.run()]

    def trace(self) -> Trace:
        """What happened, once the run is over."""
        # The processes refer to each other, so a million parts would linger until a collection.
        delivered = self.unloading.delivered
        self.unloading.delivered = []
        return self.recorder.trace(self.scenario, delivered)


def _lots(scenario: Scenario, order: Ints) -> list[Lot]:
    """The parts of the jobs, in this order."""
    book = scenario.book
    jobs = book.for_each_part(order, order)
    parts = list(map(Part, jobs.data, book.parts_in(order).data))
    if not book.has_releases:
        return [Lot(0, parts)]
    spans = pairwise(book.first_positions(order).tolist())
    releases = book.release[order].tolist()
    return [Lot(time, parts[first:end]) for time, (first, end) in zip(releases, spans, strict=True)]


def _tooling(scenario: Scenario, setup: str, changeover: Changeover | None) -> Tooling | None:
    book = scenario.book
    if not book.setups:
        return None
    entries: dict[tuple[str | None, str], int] = {
        (before, after): round(time * TICKS_PER_UNIT)
        for before, row in (changeover or {}).items()
        for after, time in row.items()
    }
    return Tooling(book.families, book.setups[setup].own.data, entries)
