"""The cell, put together as the paper draws it.

loading station -> Ma -> Ba -> AGV -> Bb -> Mb -> unloading station
"""

from collections import Counter
from itertools import pairwise

import numpy as np
from simpy.events import ProcessGenerator

from cellsim.messages.errors import InputError
from cellsim.model.chance.realization import Realization
from cellsim.model.dispatch import CellState, Rule
from cellsim.model.results.trace import NUMBER_OF, OF_EVERY_PART, STEPS, Trace
from cellsim.model.route import BA, BB, LOADING, MB, RESOURCE_OF, UNLOADING
from cellsim.model.scenario import Scenario
from cellsim.model.stage import Route
from cellsim.model.time.clock import Ints
from cellsim.simulation.agv import Agv, Fleet, Way
from cellsim.simulation.buffer import Buffer, Link, ReservedBuffer
from cellsim.simulation.clock import ExactEnvironment
from cellsim.simulation.element import Element
from cellsim.simulation.ends import Bench, DispatchingStation, LoadingStation, UnloadingStation
from cellsim.simulation.machine import Machine, MachineA, MachineB
from cellsim.simulation.operation import Operation
from cellsim.simulation.part import Part
from cellsim.simulation.recorder import OwnRecorder, Recorder
from cellsim.simulation.station import Station
from cellsim.simulation.tokens import Tokens


def simulate(scenario: Scenario, realization: Realization, order: Ints) -> Trace:
    """Run the jobs through the cell in this order, and return all that happened."""
    cell = Cell(scenario, realization, order)
    cell._start()
    cell.env.run()
    return cell._trace()


def dispatch(scenario: Scenario, realization: Realization, rule: Rule) -> tuple[Ints, Trace]:
    """Let a rule pick each next job while the cell runs. Returns that order, and the trace."""
    cell = Cell(scenario, realization, rule)
    cell._start()
    cell.env.run()
    return cell.loading.job_order(), cell._trace()


class Cell:
    """The SimPy model of the cell. Pass a subclass to ``run`` to change or add a stage.

    Each stage is made by a method of its own, which a subclass can replace. ``run`` makes the cell.

    Attributes
    ----------
    env
        The SimPy environment. Its ``now`` and its ``timeout`` are in the scenario's unit.
    scenario
        The jobs and the settings.
    loading, ma, ba, vehicles, bb, mb, unloading
        The stages. A part that is put into ``unloading`` has left the cell.

    Examples
    --------
    >>> class WithAWasher(cellsim.Cell):
    ...     def make_stages(self):
    ...         *stages, unloading = super().make_stages()
    ...         return [*stages, cellsim.Station(self, "Washer", time=2), unloading]
    >>> cellsim.run("gearbox", cell=WithAWasher).validation.ok
    False
    """

    def __init__(self, scenario: Scenario, realization: Realization, sequence: Ints | Rule) -> None:
        self.env = ExactEnvironment()
        self.scenario = scenario
        self._recorder = Recorder(self.env) if type(self) is Cell else OwnRecorder(self.env)
        self._realization = realization
        self._way_out = Way(self._operation("t_ab"), scenario.agv_count > 1)
        self._way_back = Way(self._operation("t_ba"), scenario.agv_count > 1)
        waiting_count = scenario.book.waiting_count
        pallets = Tokens(self.env, scenario.pallets - waiting_count) if scenario.pallets else None
        self.loading: LoadingStation
        if isinstance(sequence, Rule):
            self.loading = DispatchingStation(self, sequence, pallets)
        else:
            self.loading = LoadingStation(self, sequence, pallets)
        self.unloading = UnloadingStation(self, pallets)

    def make_ma(self) -> Station:
        """Make the first machine.

        Examples
        --------
        >>> class FixedTimes(cellsim.Cell):
        ...     def make_ma(self):
        ...         return cellsim.Station(self, "Ma", time=5)
        """
        return MachineA(self)

    def make_vehicle(self, number: int) -> Agv:
        """Make one vehicle. They are numbered from 0.

        Examples
        --------
        >>> class MyAgv(cellsim.Agv):
        ...     pass
        >>> class MyCell(cellsim.Cell):
        ...     def make_vehicle(self, number):
        ...         return MyAgv(self, number)
        """
        return Agv(self, number)

    def make_mb(self) -> Station:
        """Make the second machine.

        Examples
        --------
        >>> class TwoMills(cellsim.Cell):
        ...     def make_mb(self):
        ...         return cellsim.Station(self, "Mills", time=9, units=2)
        """
        return MachineB(self)

    def make_stages(self) -> list[Element]:
        """Make all the stages, in the order of the route. A subclass may put its own between them.

        Two that act are joined directly: the first is blocked until the second takes its part.

        Returns
        -------
        list
            The stages, from ``loading`` to ``unloading``.

        Examples
        --------
        >>> class WashedFirst(cellsim.Cell):
        ...     def make_stages(self):
        ...         stages = super().make_stages()
        ...         stages.insert(stages.index(self.ma), cellsim.Station(self, "Washer", time=1))
        ...         return stages
        """
        scenario = self.scenario
        first, count = scenario.book.waiting_count, scenario.agv_count
        self.ma = self.make_ma()
        self.ba = Buffer(self, BA.name, scenario.ba)
        self.vehicles = [self.make_vehicle((first + turn) % count) for turn in range(count)]
        self.bb = self._make_bb()
        self.mb = self.make_mb()
        between = [self.ma, self.ba, Fleet(self, self.vehicles), self.bb, self.mb]
        if scenario.loading_time:
            between.insert(0, Bench(self, LOADING.name, scenario.loading_time))
        return [self.loading, *between, self.unloading]

    def _make_bb(self) -> Buffer:
        scenario = self.scenario
        waiting = self.loading.waiting_in_bb
        bb = Buffer(self, BB.name, scenario.bb)
        if scenario.reserves:
            bb = ReservedBuffer(self, BB.name, scenario.bb or 0, taken=len(waiting))
        bb.parts.extend(waiting)
        return bb

    def _operation(self, work: str) -> Operation:
        downtime = self.scenario.downtime_ticks[RESOURCE_OF[work]]
        return Operation(self.env, self._realization.work[work], downtime)

    def _start(self) -> None:
        for process in self._processes():
            self.env.process(process)

    def _processes(self) -> list[ProcessGenerator]:
        """Make and join the stages. The order in which their processes start changes no instant."""
        self._record_the_past(self.loading.waiting_in_bb)
        stages = self._checked(self.make_stages())
        self._stages = stages
        if time := self.scenario.unloading_time:
            bench = Bench(self, UNLOADING.name, time)
            stages = [*stages[:-1], Link(self, places=None), bench, self.unloading]
        line = _linked(self, stages)
        for before, stage, behind in zip(line, line[1:], line[2:], strict=False):
            stage._join(before, behind)
        return [process for stage in line for process in stage._processes()]

    def _checked(self, stages: list[Element]) -> list[Element]:
        made = stages if isinstance(stages, list | tuple) else ()
        if kind := next((each for each in made if isinstance(each, type)), None):
            raise InputError(
                f"{kind.__name__} is a class, and no stage. Write {kind.__name__}(self)."
            )
        is_a_list = isinstance(stages, list | tuple) and all(
            isinstance(each, Element) for each in stages
        )
        if not is_a_list or stages[:1] != [self.loading] or stages[-1] is not self.unloading:
            raise InputError(
                "make_stages must return a list of stages that begins with self.loading and ends "
                "with self.unloading."
            )
        names = Counter(stage.name for stage in stages if not isinstance(stage, Bench))
        name, count = names.most_common(1)[0]
        if count > 1:
            raise InputError(f"two stages are called {name!r}. Give each a name of its own.")
        return list(stages)

    def _record_the_past(self, waiting: list[Part]) -> None:
        """The parts that are in Bb at the start have all their earlier events at time 0."""
        steps = [STEPS[step] for step in OF_EVERY_PART if step < NUMBER_OF[MB.name, "start"]]
        events = [(resource, event) for resource, event, _ in steps]
        if self.scenario.loading_time:
            events[1:1] = [(LOADING.name, "start"), (LOADING.name, "finish")]
        for turn, part in enumerate(waiting):
            part.vehicle = turn % self.scenario.agv_count
            for resource, event in events:
                self._recorder.log_of(resource)(event, part)

    def _route(self) -> Route:
        described = (stage._described() for stage in self._stages if not isinstance(stage, Bench))
        return Route(tuple(filter(None, described)))

    def _state(self) -> CellState:
        """What a dispatch rule may see."""
        family = self.scenario.ma_set_up_for
        if isinstance(self.ma, MachineA) and self.ma._last_part:
            family = self.scenario.book.families[self.ma._last_part.job]
        return CellState(
            now=self.env.now,
            ba=len(self.ba.parts),
            bb=len(self.bb.parts),
            wip=len(self.loading.entered) - self.unloading.delivered,
            family=family,
            mb_busy=isinstance(self.mb, Machine) and self.mb._is_working,
        )

    def _trace(self) -> Trace:
        """What happened, once the run is over."""
        # The processes refer to each other, so a million parts would linger until a collection.
        entered = self.loading.in_sequence()
        order = np.fromiter((part.index for part in entered), np.int64, len(entered))
        vehicles = np.fromiter((max(0, part.vehicle) for part in entered), np.int64, len(entered))
        entered.clear()
        return self._recorder.trace(self.scenario, order, vehicles)


def _linked(cell: Cell, stages: list[Element]) -> list[Element]:
    """The stages and what must stand between them, so that acting and holding alternate."""
    line = stages[:1]
    for before, stage in pairwise(stages):
        if before.acts and stage.acts:
            line.append(Link(cell, places=0))
        elif not before.acts and not stage.acts:
            line.append(_Chute(cell, "a chute"))
        line.append(stage)
    return line


class _Chute(Station):
    """Moves parts from one buffer into the next, in no time."""

    def work(self, part: Part) -> ProcessGenerator:
        yield from ()
