"""Everything known about a sweep: a sample for each cell of a grid."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from math import prod
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from cellsim.analysis.sample import Sample
from cellsim.model.doubts import Doubt
from cellsim.model.objectives import MAKESPAN, Objective
from cellsim.model.results.estimate import Estimate

_Sample = TypeVar("_Sample", bound=Sample, covariant=True)


class Change(NamedTuple):
    """What a cell gains over the one that has ``key`` at its previous value.

    ``objective`` is the gain in the sweep's ``goal``.
    """

    key: str
    before: object
    makespan: Estimate
    objective: Estimate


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
                return Change(key, values[steps[axis] - 1], in_makespan, in_goal)
        return None
