"""A finished comparison, and the ways to look at it."""

import os
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from cellsim.experiments.outputs import plan_outputs
from cellsim.experiments.replications import Replications
from cellsim.experiments.running import simulated
from cellsim.formats.experiment_json import comparison_json
from cellsim.formats.experiment_summary import comparison_summary
from cellsim.formats.output_files import write_all
from cellsim.model.solution import Solution

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, repr=False)
class Comparison:
    """Solutions from best to worst, all measured against the best bound that any of them found.

    ``print(comparison)`` gives the table. In a random cell, ``replications`` has those of each
    solution, all on the same days, and the order is that of their mean makespans.
    """

    solutions: tuple[Solution, ...]
    replications: tuple[Replications, ...] = ()

    def __iter__(self) -> Iterator[Solution]:
        return iter(self.solutions)

    def __len__(self) -> int:
        return len(self.solutions)

    def __repr__(self) -> str:
        return comparison_summary(self.solutions, self.replications)

    @property
    def best(self) -> Solution:
        """The solution with the least (mean) makespan; of equals, the one named first."""
        return self.solutions[0]

    def to_json(self) -> str:
        """What ``cellsim compare --json`` prints."""
        return "".join(comparison_json(self.solutions, self.replications))

    def gantt(self) -> "Figure":
        """Simulate each sequence on nominal times, and stack their charts on one time axis."""
        from cellsim.viz.stacked_gantt import stacked_gantt  # matplotlib loads slowly

        return stacked_gantt(self.solutions, map(simulated, self.solutions))

    def save(self, *, gantt: str | os.PathLike[str]) -> Path:
        """Write the stacked charts as png, svg or pdf, and return the path."""
        from cellsim.viz.canvas import save_figure

        path = plan_outputs(self.best.scenario, None, gantt=gantt)["gantt"]
        write_all({path: lambda draft: save_figure(self.gantt(), draft)})
        return path
