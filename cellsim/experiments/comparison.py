"""Optimizers side by side on one scenario."""

import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

from cellsim.experiments.outputs import plan_outputs
from cellsim.experiments.single import simulated
from cellsim.formats.json_results import comparison_json
from cellsim.formats.output_files import write_all
from cellsim.formats.sources import Source, load
from cellsim.formats.summary import comparison_summary
from cellsim.model.errors import InputError
from cellsim.model.scenario import Scenario
from cellsim.model.solution import Solution
from cellsim.optimizers.brute_force import MAX_BRUTE_FORCE_JOBS
from cellsim.optimizers.problem import Optimizer
from cellsim.optimizers.registry import BUILT_IN, Sequencer, find
from cellsim.optimizers.sequencing import DEFAULT_TIME_LIMIT, choose_sequencer, solve_with

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, repr=False)
class Comparison:
    """Solutions from best to worst, all measured against the best bound that any of them found.

    ``print(comparison)`` gives the table.
    """

    solutions: tuple[Solution, ...]

    def __iter__(self) -> Iterator[Solution]:
        return iter(self.solutions)

    def __len__(self) -> int:
        return len(self.solutions)

    def __repr__(self) -> str:
        return comparison_summary(self.solutions)

    @property
    def best(self) -> Solution:
        """The solution with the least makespan; of equals, the one named first."""
        return self.solutions[0]

    def to_json(self) -> str:
        """What ``cellsim compare --json`` prints."""
        return "".join(comparison_json(self.solutions))

    def gantt(self) -> "Figure":
        """Simulate each sequence, and stack their Gantt charts on one time axis."""
        from cellsim.viz.stacked_gantt import stacked_gantt  # matplotlib loads slowly

        return stacked_gantt(self.solutions, map(simulated, self.solutions))

    def save(self, *, gantt: str | os.PathLike[str]) -> Path:
        """Write the stacked charts as png, svg or pdf, and return the path."""
        from cellsim.viz.canvas import save_figure

        path = plan_outputs(self.best.scenario, None, gantt=gantt)["gantt"]
        write_all({path: lambda draft: save_figure(self.gantt(), draft)})
        return path


def compare(
    source: Source,
    optimizers: Iterable[str | Optimizer] | None = None,
    *,
    sequence: Iterable[str | int] | None = None,
    t_ab: float | None = None,
    t_ba: float | None = None,
    time_limit: float = DEFAULT_TIME_LIMIT,
    seed: int | None = None,
) -> Comparison:
    """Sequence one scenario with several optimizers.

    Parameters
    ----------
    optimizers
        By default, every built-in one that takes this many jobs, and the scenario's own choice.
    sequence
        A fixed order of job names to add to the comparison.
    time_limit
        Seconds for each optimizer. The other arguments are as in ``solve``.
    """
    scenario = load(source, t_ab=t_ab, t_ba=t_ba)
    if isinstance(optimizers, str) or callable(optimizers):
        optimizers = [optimizers]
    sequencers = _usual(scenario) if optimizers is None else list(map(find, optimizers))
    if sequence is not None or (optimizers is None and scenario.sequence):
        sequencers.append(choose_sequencer(scenario, None, sequence))
    if not sequencers:
        raise InputError("there is nothing to compare. Name at least one optimizer.")
    solutions = [solve_with(scenario, sequencer, time_limit, seed) for sequencer in sequencers]
    solutions.sort(key=lambda solution: solution.makespan_ticks)
    bound = max((solution.bound for solution in solutions), key=lambda bound: bound.ticks)
    bound = replace(bound, attained=bound.attained or bound.ticks == solutions[0].makespan_ticks)
    return Comparison(tuple(replace(solution, bound=bound) for solution in solutions))


def _usual(scenario: Scenario) -> list[Sequencer]:
    too_many = len(scenario) > MAX_BRUTE_FORCE_JOBS
    usual = [find(name) for name in BUILT_IN if not (too_many and name == "brute-force")]
    if scenario.optimizer and scenario.optimizer not in BUILT_IN:
        usual.append(choose_sequencer(scenario, None, None))
    return usual
