"""Runs a subclass of the cell, which may never end, or may lose parts."""

from collections import Counter
from typing import NamedTuple

from simpy.core import EmptySchedule

from cellsim.messages.errors import InputError, shorten
from cellsim.messages.wording import amount, counted
from cellsim.model.chance.realization import Realization
from cellsim.model.dispatch import Rule
from cellsim.model.results.log_rows import LogEvent
from cellsim.model.results.trace import Trace
from cellsim.model.scenario import Scenario
from cellsim.model.stage import Route
from cellsim.model.time.clock import Ints
from cellsim.simulation.agv import Fleet
from cellsim.simulation.cell import Cell
from cellsim.simulation.machine import Machine
from cellsim.simulation.own_methods import watch_over
from cellsim.simulation.recorder import OwnRecorder

_MOST_STEPS_WITHOUT_A_DELIVERY = 1_000_000


class OwnRun(NamedTuple):
    """What happened in such a cell.

    ``until`` is when the simulation was stopped, ``indices`` has the parts as they entered, and
    ``pausing`` the stages that know of the scenario's downtime.
    """

    order: Ints
    route: Route
    events: list[LogEvent]
    trace: Trace
    until: float
    indices: list[int]
    pausing: list[str]


def check_is_a_cell(cell: object) -> None:
    """Refuse anything but the class of a cell."""
    if not (isinstance(cell, type) and issubclass(cell, Cell)):
        raise InputError(
            f"`cell` must be a subclass of cellsim.Cell, not {shorten(repr(cell), 60)}."
        )


def simulate_own(
    kind: type[Cell], scenario: Scenario, times: Realization, sequence: Ints | Rule
) -> OwnRun:
    """Run it until every part has left and every vehicle is back."""
    cell = kind(scenario, times, sequence)
    cell._start()
    assert isinstance(cell._recorder, OwnRecorder)
    for stage in (*cell._stages, *getattr(cell, "vehicles", ())):
        watch_over(stage, cell._recorder)
    _run_to_the_end(cell)
    cell._recorder.close()
    events = cell._recorder.events()
    _check_each_left_once(cell, events)
    indices = [part.index for part in cell.loading.in_sequence()]
    pausing = [stage.name for stage in cell._stages if isinstance(stage, Machine | Fleet)]
    order = cell.loading.job_order()
    return OwnRun(order, cell._route(), events, cell._trace(), cell.env.now, indices, pausing)


def _run_to_the_end(cell: Cell) -> None:
    """A process of the user's may go on for ever, such as one that makes breaks."""
    count = cell.scenario.book.part_count
    vehicles = getattr(cell, "vehicles", ())
    delivered = steps = 0
    while delivered < count or any(vehicle._is_away for vehicle in vehicles):
        try:
            cell.env.step()
        except EmptySchedule:
            return
        steps = steps + 1 if cell.unloading.delivered == delivered else 0
        delivered = cell.unloading.delivered
        if steps > _MOST_STEPS_WITHOUT_A_DELIVERY + 20 * count:
            return


def _check_each_left_once(cell: Cell, events: list[LogEvent]) -> None:
    name = type(cell).__name__
    deliveries = Counter(event.part for event in events if event.event == "deliver")
    for part, count in deliveries.items():
        if part and count > 1:
            raise InputError(
                f"in {name}, a part of job {shorten(part[0])} left the cell {count} times."
            )
    if not (missing := cell.scenario.book.part_count - cell.unloading.delivered):
        return
    for machine, left in cell.loading.by_hand.items():
        if left and len(cell.loading.entered) == cell.unloading.delivered:
            raise InputError(
                f"in {name}, job {shorten(left[0].part.name)} never had its turn on {machine}. "
                f"A job for one machine needs the built-in {machine} with its own `run`, and each "
                "part before it must come there."
            )
    last_seen = {event.part: event for event in events if event.part and event.event != "return"}
    stuck = (event for part, event in last_seen.items() if part not in deliveries)
    last = max(stuck, key=lambda event: event.event != "ready", default=None)
    where = ""
    if last and last.part:
        when = amount(last.time, cell.scenario.time_unit)
        event = f"'{last.event}' at {last.resource}, at {when}"
        where = f" The last event of job {shorten(last.part[0])} is {event}."
    raise InputError(
        f"in {name}, {counted(missing, 'part')} never left the cell.{where} Either two stages wait "
        "for each other, or one does not pass its part on: is a `yield from` missing?"
    )
