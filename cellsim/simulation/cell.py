"""The cell, put together as the paper draws it.

loading station -> Ma -> Ba -> AGV -> Bb -> Mb -> unloading station
"""

import simpy
from simpy.events import ProcessGenerator

from cellsim.model.clock import Ints
from cellsim.model.realization import Realization
from cellsim.model.scenario import Scenario
from cellsim.model.times import RESOURCE_OF
from cellsim.model.trace import Trace
from cellsim.simulation.agv import Agv, Lane
from cellsim.simulation.buffer import Buffer, ReservedBuffer
from cellsim.simulation.machine import Machine
from cellsim.simulation.operation import Operation
from cellsim.simulation.recorder import Recorder
from cellsim.simulation.stations import LoadingStation, UnloadingStation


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
        self.names = scenario.names
        self.recorder = Recorder(env)
        log_of = self.recorder.log_of

        def operation(name: str) -> Operation:
            resource = RESOURCE_OF[name]
            downtime = scenario.downtime_ticks[resource]
            return Operation(env, realization.work[name], downtime, log_of(resource))

        pallets = simpy.Container(env, init=scenario.pallets) if scenario.pallets else None
        self.loading = LoadingStation(env, order.data, pallets, log_of("loading"))
        self.unloading = UnloadingStation(pallets, log_of("unloading"))

        ba = Buffer(env, scenario.ba, log_of("Ba"))
        kind_of_bb = ReservedBuffer if scenario.reserves else Buffer
        bb = kind_of_bb(env, scenario.bb, log_of("Bb"))

        self.ma = Machine(self.loading, operation("pa"), ba, log_of("Ma"))
        self.mb = Machine(bb, operation("pb"), self.unloading, log_of("Mb"))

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
        return self.recorder.trace(self.names, delivered)
