"""Everything known about a sweep: a sample for each cell of a grid."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import prod
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from cellsim.analysis.sample import Sample
from cellsim.model.estimate import Estimate

_Sample = TypeVar("_Sample", bound=Sample, covariant=True)


class Change(NamedTuple):
    """What a cell's makespan gains over the cell that has ``key`` at its previous value."""

    key: str
    before: object
    makespan: Estimate


@dataclass(frozen=True, eq=False, repr=False)
class Grid(Generic[_Sample]):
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
    def shape(self) -> tuple[int, ...]:
        """How many values each key takes."""
        return tuple(map(len, self.values.values()))

    @property
    def interrupted(self) -> bool:
        """Whether Ctrl-C left out cells or replications."""
        return len(self) < prod(self.shape) or self.cells[0].interrupted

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
                gain = self.cells[index].makespan.minus(before.makespan)
                return Change(key, values[steps[axis] - 1], gain)
        return None
