"""Single machines that no sequence passes sooner than it passes the cell.

Each stands for a resource, or for the AGV as blocking holds it up. An average of several is such a
machine too. docs/proofs.md has the reasoning.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from math import floor
from operator import itemgetter
from typing import Any, NamedTuple

import numpy as np

from cellsim.model.features import DOWNTIME, EXTENDED, ORDER_BOOK, STATIONS
from cellsim.model.route import STATION_OF_WORK
from cellsim.model.scenario import Scenario
from cellsim.model.time.clock import Floats, Ints
from cellsim.rules.many_runs import Stepper
from cellsim.rules.table import RELEASE
from cellsim.rules.whole_jobs import JobStepper
from cellsim.theory.johnson import johnson_rule

VALID_FOR = EXTENDED | ORDER_BOOK

Instants = Mapping[str, Ints]

# Averages of Ma, the AGV and Mb. They see that all three take the jobs in one order.
_AVERAGES = ((0.5, 0, 0.5), (0.375, 0.25, 0.375), (0.25, 0.5, 0.25))
_NEARLY_AS_BUSY = 0.95


class _Machine(NamedTuple):
    """Times are in ticks, by job. ``ready`` takes the soonest instants of the next part."""

    ready: Callable[[Instants], Any]
    lead_in: Any
    work: Any
    tail: Any
    setup: str = ""


@dataclass(frozen=True)
class SingleMachines:
    """A row for each machine, and a column for each job. Times count the scenario's time step.

    A machine takes one job at a time, from when it is ready. The first three are Ma, the AGV and
    Mb, and the last ones are their averages. Any timed stations stand just before those.

    Attributes
    ----------
    lead_in
        From a job's release until its work can begin.
    work, tail
        How long the job takes the machine, and from then until it is finished in the cell.
    setups
        For setup_a and setup_b, the share of it that each machine spends before the work.
    """

    lead_in: Floats
    work: Floats
    tail: Floats
    setups: Mapping[str, Floats]
    _ready: tuple[Callable[[Instants], Any], ...]
    _shares: Floats
    _station_count: int

    @classmethod
    def of(cls, scenario: Scenario) -> "SingleMachines":
        """The machines of a cell."""
        own = [*_resources(scenario), *_agv_under_blocking(scenario)]
        own = [*(_between_the_stations(scenario, each) for each in own), *_stations(scenario)]
        averages = np.pad(_AVERAGES, ((0, 0), (0, len(own) - 3)))
        shares = np.vstack([np.eye(len(own)), averages])
        setups = {
            name: shares @ [each.setup == name for each in own] for name in scenario.book.setups
        }
        shares /= scenario.time_step

        def rows(field: str) -> Floats:
            averaged: Floats = shares @ np.array(
                [getattr(each, field) for each in own], dtype=float
            )
            return averaged

        ready = tuple(each.ready for each in own)
        return cls(
            rows("lead_in"),
            rows("work"),
            rows("tail"),
            setups,
            ready,
            shares,
            len(scenario.station_ticks),
        )

    def __len__(self) -> int:
        return len(self.work)

    def ready(self, soonest: Instants) -> Floats:
        """When each machine is ready, in each run. ``soonest`` are the next part's instants."""
        own = np.array([each(soonest) for each in self._ready], dtype=float)
        # einsum keeps to one thread, where a matrix product would start more than it can use.
        ready: Floats = np.einsum("mo,or->mr", self._shares, own)
        return ready

    def heads(self, scenario: Scenario) -> Floats:
        """When each job's work can begin at the soonest, after its release and the start state."""
        heads = scenario.book.release / scenario.time_step + self.lead_in
        if not scenario.start_state.earlier:
            return heads
        stepper = Stepper(scenario)
        soonest = stepper.instants(stepper.start(1), least_durations(scenario, 0, 0))
        return np.maximum(heads, self.ready(soonest))

    def without_averages(self) -> list[int]:
        """The rows of the other machines."""
        return list(range(len(self) - len(_AVERAGES)))

    def most_telling(self) -> list[int]:
        """The rows of Ma, Mb and their average; and of the AGV or a station, if it is as busy."""
        loads = self.work.sum(axis=1)
        is_busy = loads > _NEARLY_AS_BUSY * max(loads[0], loads[2])
        first_average = len(self) - len(_AVERAGES)
        with_the_agv = [1, first_average + 1] if is_busy[1] else []
        stations = range(first_average - self._station_count, first_average)
        return [0, 2, first_average, *with_the_agv, *(row for row in stations if is_busy[row])]

    def least_setups(self, scenario: Scenario) -> Floats:
        """The least that each machine spends on coming to each job's family."""
        least = np.zeros_like(self.work)
        for name, setups in scenario.book.setups.items():
            least += np.outer(self.setups[name], setups.least_of_the_family() / scenario.time_step)
        return least


def least_durations(scenario: Scenario, pa: Any, release: Any) -> dict[str, Any]:
    """The times of a part that gets to Mb no later than any with at least this pa and release."""
    ticks = scenario.ticks
    times = {"pa": pa, "t_ab": ticks.t_ab, "t_ba": ticks.t_ba, RELEASE: release}
    return times | dict.fromkeys(["pb", *scenario.book.setups], 0)


def _resources(scenario: Scenario) -> Iterator[_Machine]:
    """Ma, the AGV and Mb. Each is held for as long as a lot would hold it in an empty cell."""
    ticks = scenario.ticks
    always_up = JobStepper(scenario.without(frozenset({DOWNTIME, STATIONS})))

    def held(first: str, last: str) -> tuple[Ints, Ints]:
        after = always_up.least_after(first)
        return after[last], after["F_b"] - after[last]

    yield _Machine(itemgetter("S_a"), np.zeros_like(ticks.pa), *held("S_a", "D_a"), "setup_a")
    if scenario.agv_count == 1:
        yield _Machine(itemgetter("T_a"), ticks.pa, *held("T_a", "R"))
    else:
        yield _agv_waiting_for_ma(scenario, None)
    on_mb = _Machine(itemgetter("S_b"), ticks.pa + ticks.t_ab, *held("S_b", "F_b"))
    if scenario.book.setups:
        yield on_mb._replace(ready=itemgetter("E_b"), setup="setup_b")
    if scenario.bb == 0 and scenario.reserves and not scenario.book.setups:
        # Mb stands empty while the next part is fetched.
        on_mb = on_mb._replace(work=on_mb.work + ticks.t_ab, tail=on_mb.tail - ticks.t_ab)
    yield on_mb


def _between_the_stations(scenario: Scenario, machine: _Machine) -> _Machine:
    """A job is loaded before it comes to the machine, and unloaded afterwards."""
    loading, unloading = (scenario.station_ticks.get(work, 0) for work in STATION_OF_WORK)
    return machine._replace(lead_in=machine.lead_in + loading, tail=machine.tail + unloading)


def _stations(scenario: Scenario) -> Iterator[_Machine]:
    """A timed station takes each of a job's parts in turn."""
    loading, unloading = (scenario.station_ticks.get(work, 0) for work in STATION_OF_WORK)
    parts = scenario.book.parts
    first, last = (
        each.pa + each.t_ab + each.pb for each in (scenario.ticks, scenario.times.last_part)
    )
    nothing = np.zeros_like(first)
    if loading:
        yield _Machine(itemgetter("S_l"), nothing, parts * loading, last + unloading)
    if unloading:
        yield _Machine(itemgetter("S_u"), loading + first, parts * unloading, nothing)


def _agv_under_blocking(scenario: Scenario) -> Iterator[_Machine]:
    for size, machine in ((scenario.ba, _agv_waiting_for_ma), (scenario.bb, _agv_waiting_for_mb)):
        if (places := _places(scenario, size)) is not None:
            yield machine(scenario, places)


def _places(scenario: Scenario, size: int | None) -> int | None:
    """The most parts that a buffer can hold while its machine works."""
    by_pallets = scenario.pallets and scenario.pallets - 1
    return min((each for each in (size, by_pallets) if each is not None), default=None)


def _pace_and_waits(scenario: Scenario, times: Ints, places: int | None) -> tuple[float, Floats]:
    """The fleet's time for a part, and how long each part's time on a machine makes it wait."""
    pace = scenario.ticks.t_rnd / scenario.agv_count
    bridged = np.inf if places is None else (places + scenario.agv_count) * pace
    return pace, np.maximum(times - bridged, 0)


def _agv_waiting_for_ma(scenario: Scenario, places: int | None) -> _Machine:
    """Behind a long part on Ma, the fleet empties Ba and then has nothing to carry."""
    ticks = scenario.ticks
    last = scenario.times.last_part
    pace, waits = _pace_and_waits(scenario, ticks.pa, places)
    _, last_wait = _pace_and_waits(scenario, last.pa, places)
    head_start = np.inf if places is None else pace
    return _Machine(
        ready=lambda soonest: np.minimum(soonest["S_a"] + head_start, soonest["T_a"]),
        lead_in=np.minimum(ticks.pa, head_start),
        work=scenario.book.parts * (pace + waits) + (last_wait - waits),
        tail=ticks.t_ab + last.pb - float(ticks.t_rnd),
    )


def _agv_waiting_for_mb(scenario: Scenario, places: int | None) -> _Machine:
    """Behind a long part on Mb, the fleet fills Bb and then cannot unload."""
    ticks = scenario.ticks
    last = scenario.times.last_part
    pace, waits = _pace_and_waits(scenario, ticks.pb, places)
    _, last_wait = _pace_and_waits(scenario, last.pb, places)
    return _Machine(
        ready=itemgetter("U"),
        lead_in=ticks.pa + ticks.t_ab,
        work=scenario.book.parts * (pace + waits) + (last_wait - waits),
        tail=last.pb - last_wait - ticks.t_rnd,
    )


def johnson_around_the_trip(scenario: Scenario) -> int:
    """A bound on the makespan of single parts, from a machine on either side of one part's trip.

    Up to some part, the AGV is held up by Ma; from that part on, by Mb. That is a two-machine shop.
    """
    ticks = scenario.ticks
    before = _agv_waiting_for_ma(scenario, _places(scenario, scenario.ba))
    after = _agv_waiting_for_mb(scenario, _places(scenario, scenario.bb))
    order = johnson_rule(*(np.floor(each.work).astype(np.int64) for each in (before, after)))
    first, second = (np.floor(each.work[order]).astype(np.int64) for each in (before, after))
    longest_way = (np.cumsum(first) + np.cumsum(second[::-1])[::-1]).max()
    ends = floor(before.lead_in.min()) + floor(after.tail.min())
    return int(longest_way + ticks.t_ab - ticks.t_rnd + ends - 2)  # a tick for each float
