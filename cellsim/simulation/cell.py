"""The cell, put together as the paper draws it.

loading station -> Ma -> Ba -> AGV -> Bb -> Mb -> unloading station
"""

from itertools import pairwise

import numpy as np
import simpy
from simpy.events import ProcessGenerator

from cellsim.model.chance.realization import Realization
from cellsim.model.dispatch import CellState, Rule
from cellsim.model.jobs.setups import Changeover
from cellsim.model.results.trace import Trace
from cellsim.model.scenario import Scenario
from cellsim.model.time.clock import TICKS_PER_UNIT, Ints, to_units
from cellsim.model.time.times import RESOURCE_OF
from cellsim.simulation.agv import Agv, Lane
from cellsim.simulation.buffer import Buffer, ReservedBuffer
from cellsim.simulation.machine import MachineA, MachineB, Tooling
from cellsim.simulation.operation import Operation
from cellsim.simulation.part import Part
from cellsim.simulation.recorder import Recorder
from cellsim.simulation.stations import (
    Bench,
    DispatchingStation,
    LoadingStation,
    Lot,
    UnloadingStation,
)


def simulate(scenario: Scenario, realization: Realization, order: Ints) -> Trace:
    """Run the jobs through the cell in this order, and return all that happened."""
    return Cell(simpy.Environment(), scenario, realization, order).run()


def dispatch(scenario: Scenario, realization: Realization, rule: Rule) -> tuple[Ints, Trace]:
    """Let a rule pick each next job while the cell runs. Returns that order, and the trace."""
    as_listed = np.arange(len(scenario))
    cell = Cell(simpy.Environment(), scenario, realization, as_listed, DispatchingStation)
    assert isinstance(cell.loading, DispatchingStation)
    book = scenario.book
    cell.loading.dispatch_by(rule.new_queue(scenario), book.due.tolist(), cell.state)
    trace = cell.run()
    return np.array(cell.loading.order, dtype=np.int64), trace


class Cell:
    """The stations, machines, buffers and vehicles of one run, each joined to its neighbours."""

    def __init__(
        self,
        env: simpy.Environment,
        scenario: Scenario,
        realization: Realization,
        order: Ints,
        station: type[LoadingStation] = LoadingStation,
    ) -> None:
        self.env = env
        self.scenario = scenario
        self.recorder = Recorder(env)
        log_of = self.recorder.log_of

        def operation(name: str) -> Operation:
            resource = RESOURCE_OF[name]
            downtime = scenario.downtime_ticks[resource]
            return Operation(env, realization.work[name], downtime, log_of(resource))

        pallets = simpy.Container(env, init=scenario.pallets) if scenario.pallets else None
        lots = _lots(scenario, order, job_by_job=station is DispatchingStation)
        self.loading = station(env, lots, pallets, log_of("loading"))
        self.unloading = UnloadingStation(pallets, log_of("unloading"))

        self.benches: list[Bench] = []
        before_ma: LoadingStation | Buffer = self.loading
        if time := scenario.station_ticks.get("loading_time"):
            before_ma = Buffer(env, places=0)  # a loaded part stays on the bench until Ma takes it
            self.benches.append(Bench(env, time, log_of("loading"), self.loading, before_ma))
        behind_mb: UnloadingStation | Buffer = self.unloading
        if time := scenario.station_ticks.get("unloading_time"):
            behind_mb = Buffer(env, places=None)
            self.benches.append(Bench(env, time, log_of("unloading"), behind_mb, self.unloading))

        ba = Buffer(env, scenario.ba, log_of("Ba"))
        kind_of_bb = ReservedBuffer if scenario.reserves else Buffer
        bb = kind_of_bb(env, scenario.bb, log_of("Bb"))

        announcements = Buffer(env, None)
        tooling_a = _tooling(scenario, "setup_a", scenario.ma_changeover)
        tooling_b = _tooling(scenario, "setup_b", scenario.mb_changeover)
        self.ma = MachineA(operation("pa"), tooling_a, log_of("Ma"), before_ma, ba, announcements)
        self.mb = MachineB(operation("pb"), tooling_b, log_of("Mb"), bb, behind_mb, announcements)

        way_out = Lane(env, operation("t_ab"))
        way_back = Lane(env, operation("t_ba"))
        self.fleet = [
            Agv(number, ba, way_out, bb, way_back, log_of("AGV"))
            for number in range(scenario.agv_count)
        ]

    def processes(self) -> list[ProcessGenerator]:
        """Everything that acts. The order in which they are started changes no instant."""
        actors: list[LoadingStation | Bench | MachineA | Agv | MachineB]
        actors = [self.loading, *self.benches, self.ma, *self.fleet, self.mb]
        return [actor.run() for actor in actors]

    def run(self) -> Trace:
        """Start everything, and let it run until no part is left."""
        for process in self.processes():
            self.env.process(process)
        self.env.run()
        return self.trace()

    def state(self) -> CellState:
        """What a dispatch rule may see."""
        return CellState(
            now=to_units(int(self.env.now)),
            ba=len(self.ma.ba.parts),
            bb=len(self.mb.bb.parts),
            wip=self.loading.loaded - len(self.unloading.delivered),
            family=self.scenario.book.families[self.ma.part.job] if self.ma.part else None,
            mb_busy=self.mb.is_busy,
        )

    def trace(self) -> Trace:
        """What happened, once the run is over."""
        # The processes refer to each other, so a million parts would linger until a collection.
        delivered = self.unloading.delivered
        self.unloading.delivered = []
        return self.recorder.trace(self.scenario, delivered)


def _lots(scenario: Scenario, order: Ints, job_by_job: bool) -> list[Lot]:
    """The parts of the jobs, in this order."""
    book = scenario.book
    jobs = book.for_each_part(order, order)
    parts = list(map(Part, jobs.data, book.parts_in(order).data))
    if not book.has_releases and not job_by_job:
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
