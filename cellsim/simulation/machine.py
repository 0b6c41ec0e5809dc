"""Ma and Mb."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

import simpy
from simpy.events import ProcessGenerator

from cellsim.model.route import MA, MB
from cellsim.model.settings import CHANGEOVERS, SET_UP_FOR
from cellsim.model.stage import Stage
from cellsim.model.time.clock import TICKS_PER_UNIT
from cellsim.simulation.buffer import Buffer
from cellsim.simulation.element import Element
from cellsim.simulation.part import Part
from cellsim.simulation.station import Station

if TYPE_CHECKING:
    from cellsim.simulation.cell import Cell


class Machine(Station):
    """A machine of the scenario, with its times, set-ups, downtime and failures."""

    def __init__(self, cell: "Cell", stage: Stage) -> None:
        super().__init__(cell, stage.name)
        scenario = cell.scenario
        setup, work = (activity.work for activity in stage.activities if activity.work)
        self._operation = cell._operation(work)
        self._is_working = False
        self._by_hand = cell.loading.by_hand[stage.name]
        self._turns = 0
        self._family: str | None = scenario.get(SET_UP_FOR[stage.name])
        self._setups = scenario.book.setups[setup].own.data if scenario.book.setups else None
        self._changeover = {
            (before, after): round(time * TICKS_PER_UNIT)
            for before, row in (scenario.get(CHANGEOVERS[stage.name]) or {}).items()
            for after, time in row.items()
        }

    def work(self, part: Part) -> ProcessGenerator:
        self.log("start", part)
        self._is_working = True
        yield self._operation.perform(part, self.log)
        self._is_working = False
        self.log("finish", part)

    def _work_on_those_brought_by_hand(self) -> ProcessGenerator:
        """Do the parts for this machine alone that come before its next travelling part."""
        while self._by_hand and self._by_hand[0].follows <= self._turns:
            part, _, release = self._by_hand.popleft()
            if release > self.env.ticks:
                yield simpy.Timeout(self.env, release - self.env.ticks)
            self.cell.loading.let_in(part)
            if self._setups is not None:
                yield from self._set_up(part)
            yield from self.work(part)
            self.cell.unloading.count_one_more()
        self._turns += 1

    def _set_up(self, part: Part) -> ProcessGenerator:
        """Change over to the part's family, unless the machine is set up for that."""
        assert self._setups is not None
        before, self._family = self._family, self.cell.scenario.book.families[part.job]
        if self._family == before:
            return
        if time := self._changeover.get((before, self._family), self._setups[part.job]):
            self.log("setup", part)
            yield self._operation.spend(time)
            self.log("setup_done", part)


class MachineA(Machine):
    """Ma, the first machine of a ``Cell``. It is a ``Station``, so a subclass can change its work.

    Parameters
    ----------
    cell
        Its cell.

    Examples
    --------
    >>> class Careful(cellsim.MachineA):
    ...     def work(self, part):
    ...         yield from super().work(part)
    ...         with self.activity(part, "measuring"):
    ...             yield self.env.timeout(1)
    >>> class CarefulCell(cellsim.Cell):
    ...     def make_ma(self):
    ...         return Careful(self)
    """

    def __init__(self, cell: "Cell") -> None:
        super().__init__(cell, MA)
        self._last_part: Part | None = None

    def run(self) -> ProcessGenerator:
        while True:
            if self._by_hand:
                yield from self._work_on_those_brought_by_hand()
            part = self._last_part = yield from self.before.get()
            if self._setups is not None:
                if isinstance(self.cell.mb, MachineB):
                    self.cell.mb._expect(part)
                yield from self._set_up(part)
            yield from self.work(part)
            yield from self.pass_on(part)


class MachineB(Machine):
    """Mb, the second machine of a ``Cell``. It sets up for a part that is still on its way.

    Parameters
    ----------
    cell
        Its cell.

    Examples
    --------
    >>> class Slow(cellsim.MachineB):
    ...     def work(self, part):
    ...         with self.activity(part):
    ...             yield self.env.timeout(10)
    >>> class SlowCell(cellsim.Cell):
    ...     def make_mb(self):
    ...         return Slow(self)
    """

    def __init__(self, cell: "Cell") -> None:
        super().__init__(cell, MB)
        self._expected: dict[Part, None] = {}  # in the order in which they were announced
        self._announced = simpy.Event(self.env)

    def _join(self, before: Element, behind: Element) -> None:
        super()._join(before, behind)
        if self._setups is not None and isinstance(before, Buffer):
            before._on_offer = self._expect  # a part may come a second time, for rework

    def _expect(self, part: Part) -> None:
        self._expected[part] = None
        if self._announced.callbacks:  # the machine is waiting to hear of one
            self._announced.succeed()
            self._announced = simpy.Event(self.env)

    def run(self) -> ProcessGenerator:
        buffer = self.before
        while True:
            if self._by_hand:
                yield from self._work_on_those_brought_by_hand()
            if isinstance(buffer, Buffer):
                buffer._machine_is_free()
            if self._setups is None:
                part = yield from buffer.get()
            else:
                yield from self._prepare()
                part = yield from buffer.get()
                self._expected.pop(part, None)
                yield from self._set_up(part)  # in a cell of the user's own, another may come
            yield from self.work(part)
            yield from self.pass_on(part)

    def _prepare(self) -> Iterable[simpy.Event]:
        """Wait to hear which part is next, and set up for it."""
        coming = self.before._head() if isinstance(self.before, Buffer) else None
        if not coming and not self._expected:
            yield self._announced
        coming = coming or next(iter(self._expected))
        self._expected.pop(coming, None)
        yield from self._set_up(coming)
