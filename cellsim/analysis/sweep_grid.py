"""Everything known about a sweep: a sample for each cell of a grid."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from math import prod
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from cellsim.analysis.sample import Sample, clock_time
from cellsim.model.doubts import Doubt
from cellsim.model.objectives import MAKESPAN, Objective
from cellsim.model.results.estimate import Estimate

_Sample = TypeVar("_Sample", bound=Sample, covariant=True)


class Change(NamedTuple):
    """What a cell gains over the one that has ``key`` at its previous value.

    ``objective`` is the gain in the sweep's ``goal``. With a calendar, ``clock_time`` is how much
    later on the wall clock all is done, in the time unit.
    """

    key: str
    before: object
    makespan: Estimate
    objective: Estimate
    clock_time: Estimate | None = None


@dataclass(frozen=True, eq=False, repr=False)
class SweepGrid(Generic[_Sample]):
    """A sweep's values and cells, the last key changing fastest. Ctrl-C may leave cells out."""

    values: Mapping[str, tuple[object, ...]]
    cells: tuple[_Sample, ...]
    is_random: bool

    def __len__(self) -> int:
        return len(self.cells)

    @property
    def notes(self) -> tuple[str, ...]:
        """What was inferred or left aside when the jobs were read."""
        return self.cells[0].notes

    @property
    def doubts(self) -> tuple[Doubt, ...]:
        """Other readings of the job table that would change the plan."""
        return self.cells[0].doubts

    @property
    def shape(self) -> tuple[int, ...]:
        """How many values each key takes."""
        return tuple(map(len, self.values.values()))

    @property
    def interrupted(self) -> bool:
        """Whether Ctrl-C left out cells or replications."""
        return len(self) < prod(self.shape) or self.cells[0].interrupted

    @cached_property
    def has_several_objectives(self) -> bool:
        """Whether the objective is among what is varied."""
        return len({cell.scenario.objective for cell in self.cells}) > 1

    @property
    def goal(self) -> Objective:
        """What the cells are compared by: their objective, or the makespan if they differ in it."""
        return MAKESPAN if self.has_several_objectives else self.cells[0].scenario.goal

    @cached_property
    def is_dated(self) -> bool:
        """Whether all the cells have a calendar, and the same unit of time."""
        units = {cell.scenario.time_unit for cell in self.cells}
        return len(units) == 1 and all(cell.scenario.calendar for cell in self.cells)

    @cached_property
    def has_several_calendars(self) -> bool:
        """Whether a working minute of one cell is no measure for that of another."""
        keywords = "start", "shifts", "holidays", "overtime"
        return (
            self.is_dated
            and len({tuple(map(cell.scenario.get, keywords)) for cell in self.cells}) > 1
        )

    def clock_time(self, cell: Sample) -> Estimate:
        """The time on the wall clock from the first cell's start until a cell's work is done."""
        assert self.cells[0].scenario.start
        return clock_time(cell, self.cells[0].scenario.start)

    def outcome(self, cell: Sample) -> Estimate:
        """How a cell does by the sweep's goal."""
        return cell.makespan if self.goal is MAKESPAN else cell.objective

    def nominal_outcome(self, cell: Sample) -> float:
        """The same on nominal times."""
        return cell.solution.makespan if self.goal is MAKESPAN else cell.solution.objective.value

    def settings(self, index: int) -> dict[str, object]:
        """The value of each key in one cell."""
        steps = zip(self.values.items(), np.unravel_index(index, self.shape), strict=True)
        return {key: values[step] for (key, values), step in steps}

    def change(self, index: int) -> Change | None:
        """A cell's difference from the one a step back, along the last key that has such a step."""
        steps = np.unravel_index(index, self.shape)
        for axis, (key, values) in reversed(list(enumerate(self.values.items()))):
            if steps[axis]:
                before = self.cells[index - prod(self.shape[axis + 1 :])]
                cell = self.cells[index]
                in_makespan = cell.makespan.minus(before.makespan)
                in_goal = self.outcome(cell).minus(self.outcome(before))
                on_the_wall = None
                if self.is_dated:
                    on_the_wall = self.clock_time(cell).minus(self.clock_time(before))
                return Change(key, values[steps[axis] - 1], in_makespan, in_goal, on_the_wall)
        return None
