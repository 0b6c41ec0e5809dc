"""The cell, put together as the paper draws it.

loading station -> Ma -> Ba -> AGV -> Bb -> Mb -> unloading station
"""

from itertools import pairwise

import numpy as np
import simpy
from simpy.events import ProcessGenerator

from cellsim.model.chance.realization import Realization
from cellsim.model.dispatch import CellState, Rule
from cellsim.model.results.trace import NUMBER_OF, OF_EVERY_PART, STEPS, Trace
from cellsim.model.route import MACHINE_OF_SETUP, RESOURCE_OF
from cellsim.model.scenario import Scenario
from cellsim.model.settings import CHANGEOVERS, SET_UP_FOR
from cellsim.model.time.clock import TICKS_PER_UNIT, Ints, to_units
from cellsim.simulation.agv import Agv, Way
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
from cellsim.simulation.tokens import Tokens


def simulate(scenario: Scenario, realization: Realization, order: Ints) -> Trace:
    """Run the jobs through the cell in this order, and return all that happened."""
    return Cell(simpy.Environment(), scenario, realization, order).run()


def dispatch(scenario: Scenario, realization: Realization, rule: Rule) -> tuple[Ints, Trace]:
    """Let a rule pick each next job while the cell runs. Returns that order, and the trace."""
    fixed = scenario.fixed_jobs
    as_listed = np.append(fixed, np.delete(np.arange(len(scenario)), fixed))
    cell = Cell(simpy.Environment(), scenario, realization, as_listed, DispatchingStation)
    assert isinstance(cell.loading, DispatchingStation)
    book = scenario.book
    cell.loading.dispatch_by(
        rule.new_queue(scenario), fixed.tolist(), book.due.tolist(), cell.state
    )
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

        waiting, lots = _parts(scenario, order, job_by_job=issubclass(station, DispatchingStation))
        self._record_the_past(waiting)
        pallets = Tokens(env, scenario.pallets - len(waiting)) if scenario.pallets else None
        self.loading = station(env, lots, pallets, log_of("loading"), loaded=len(waiting))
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
        bb = kind_of_bb(env, scenario.bb, log_of("Bb"), waiting)

        announcements = Buffer(env, None, waiting=waiting)
        tooling_a = _tooling(scenario, "setup_a")
        tooling_b = _tooling(scenario, "setup_b")
        self.ma = MachineA(operation("pa"), tooling_a, log_of("Ma"), before_ma, ba, announcements)
        self.mb = MachineB(operation("pb"), tooling_b, log_of("Mb"), bb, behind_mb, announcements)

        way_out = Way(env, operation("t_ab"), len(waiting))
        way_back = Way(env, operation("t_ba"), len(waiting))
        self.fleet = [
            Agv(
                (len(waiting) + turn) % scenario.agv_count, ba, way_out, bb, way_back, log_of("AGV")
            )
            for turn in range(scenario.agv_count)
        ]

    def _record_the_past(self, waiting: list[Part]) -> None:
        """The parts that are in Bb at the start have all their earlier events at time 0."""
        events = [STEPS[step][:2] for step in OF_EVERY_PART if step < NUMBER_OF["Mb", "start"]]
        if "loading" in self.scenario.resources:
            events += [("loading", "start"), ("loading", "finish")]
        for resource, event in events:
            log = self.recorder.log_of(resource)
            for part in waiting:
                log(event, part)
        for position, part in enumerate(waiting):
            part.position = position
            part.vehicle = position % self.scenario.agv_count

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
        family = self.scenario.ma_set_up_for
        if self.ma.part:
            family = self.scenario.book.families[self.ma.part.job]
        return CellState(
            now=to_units(int(self.env.now)),
            ba=len(self.ma.ba.parts),
            bb=len(self.mb.bb.parts),
            wip=self.loading.loaded - len(self.unloading.delivered),
            family=family,
            mb_busy=self.mb.is_busy,
        )

    def trace(self) -> Trace:
        """What happened, once the run is over."""
        # The processes refer to each other, so a million parts would linger until a collection.
        delivered = self.unloading.delivered
        self.unloading.delivered = []
        return self.recorder.trace(self.scenario, delivered)


def _parts(scenario: Scenario, order: Ints, job_by_job: bool) -> tuple[list[Part], list[Lot]]:
    """The parts that wait in Bb at the start, and the others with the jobs in this order."""
    book = scenario.book
    parts = list(map(Part, book.jobs_in(order).data, book.parts_in(order).data))
    waiting = parts[: book.waiting_count]
    if not book.has_releases and not job_by_job:
        return waiting, [Lot(0, parts[len(waiting) :])]
    jobs, _, edges = book.lots_in(order)
    lots = zip(book.release[jobs].tolist(), pairwise(edges.tolist()), strict=True)
    return waiting, [
        Lot(time, parts[first:end]) for time, (first, end) in lots if end > len(waiting)
    ]


def _tooling(scenario: Scenario, setup: str) -> Tooling | None:
    book = scenario.book
    if not book.setups:
        return None
    machine = MACHINE_OF_SETUP[setup]
    changeover = scenario.get(CHANGEOVERS[machine])
    entries: dict[tuple[str | None, str], int] = {
        (before, after): round(time * TICKS_PER_UNIT)
        for before, row in (changeover or {}).items()
        for after, time in row.items()
    }
    return Tooling(
        book.families, book.setups[setup].own.data, entries, scenario.get(SET_UP_FOR[machine])
    )
