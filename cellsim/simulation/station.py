"""A stage that takes a part, works on it, and passes it on."""

from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING

import simpy
from simpy.events import ProcessGenerator

from cellsim.messages.errors import InputError
from cellsim.model.limits import MAX_VEHICLES, check_count
from cellsim.model.stage import Kind, Stage
from cellsim.simulation.element import Element
from cellsim.simulation.part import Part

if TYPE_CHECKING:
    from cellsim.simulation.cell import Cell


class Station(Element):
    """A stage of a ``Cell`` that works on parts: a further machine, an inspection, a washer.

    Parameters
    ----------
    cell, name
        Its cell, and what the pictures call it.
    time
        How long it takes for a part: a number, a number for each job's name, or a function of
        the part.
    units
        On how many parts it can work at once.

    Attributes
    ----------
    env
        The SimPy environment. Its ``now`` and its ``timeout`` are in the scenario's unit.
    before, behind
        Where its parts come from, and where they go.

    Examples
    --------
    >>> class WithAWasher(cellsim.Cell):
    ...     def make_stages(self):
    ...         *stages, unloading = super().make_stages()
    ...         return [*stages, cellsim.Station(self, "Washer", time=2), unloading]
    >>> cellsim.run("gearbox", cell=WithAWasher).makespan
    66.5
    """

    acts = True

    def __init__(
        self,
        cell: "Cell",
        name: str,
        time: float | Mapping[str, float] | Callable[[Part], float] = 0,
        units: int = 1,
    ) -> None:
        super().__init__(cell, name, unit=0 if units == 1 else None)
        check_count(units, f"the units of {name}", MAX_VEHICLES)
        self.time = time
        self.units = units

    def _described(self) -> Stage | None:
        route = self.cell.scenario.route
        if self.name in route and self.units == 1:
            return route[self.name]
        return Stage(self.name, Kind.MACHINE, self.name, self.units)

    def _processes(self) -> list[ProcessGenerator]:
        return [self.run() for _ in range(self.units)]

    def run(self) -> ProcessGenerator:
        """The process of one unit: take a part, ``work`` on it, and ``pass_on``, for ever.

        Examples
        --------
        >>> class LateStarter(cellsim.Station):
        ...     def run(self):
        ...         yield self.env.timeout(30)
        ...         yield from super().run()
        """
        while True:
            part = yield from self.before.get()
            yield from self.work(part)
            yield from self.pass_on(part)

    def work(self, part: Part) -> ProcessGenerator:
        """Work on one part. A subclass may do more, or something else.

        Examples
        --------
        >>> class Oven(cellsim.Station):
        ...     def work(self, part):
        ...         yield from super().work(part)
        ...         with self.activity(part, "cooling"):
        ...             yield self.env.timeout(3)
        """
        with self.activity(part):
            yield self.env.timeout(self._time_for(part))

    def pass_on(self, part: Part) -> Iterable[simpy.Event]:
        """Hand a part to the stage behind. The station is blocked until that takes it.

        Examples
        --------
        >>> class Sorter(cellsim.Station):
        ...     def pass_on(self, part):
        ...         is_bad = part.name == "H3"
        ...         yield from (self.cell.unloading if is_bad else self.behind).put(part)
        """
        return self.behind.put(part)

    def _time_for(self, part: Part) -> float:
        if not isinstance(self.time, Mapping):
            return self.time(part) if callable(self.time) else self.time
        if part.name not in self.time:
            raise InputError(f"the times of {self.name} have none for the job {part.name!r}.")
        return self.time[part.name]
