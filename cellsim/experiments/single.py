"""Solving and running one scenario."""

from collections.abc import Iterable

from cellsim.experiments.result import Result
from cellsim.formats.sources import Source, load
from cellsim.model.errors import notice
from cellsim.model.solution import Solution
from cellsim.optimizers.problem import Optimizer
from cellsim.optimizers.sequencing import DEFAULT_TIME_LIMIT, choose_sequencer, solve_with
from cellsim.simulation.cell import simulate


def solve(
    source: Source,
    optimizer: str | Optimizer | None = None,
    *,
    sequence: Iterable[str | int] | None = None,
    t_ab: float | None = None,
    t_ba: float | None = None,
    time_limit: float = DEFAULT_TIME_LIMIT,
    seed: int | None = None,
) -> Solution:
    """Sequence the jobs, without simulating.

    Parameters
    ----------
    source
        Anything that ``load`` takes. For a table that needs options, pass what ``load`` returns.
    optimizer
        A registered name, ``"file.py:function"``, ``"module:function"`` or a function. By default
        the scenario decides, or else ``"auto"`` is used.
    sequence
        A fixed order of job names, in place of an optimizer.
    t_ab, t_ba
        Travel times that replace the source's own.
    time_limit
        Seconds that a searching optimizer may take.
    seed
        For an optimizer that draws random numbers; 0 by default.
    """
    scenario = load(source, t_ab=t_ab, t_ba=t_ba)
    return solve_with(scenario, choose_sequencer(scenario, optimizer, sequence), time_limit, seed)


def run(
    source: Source,
    optimizer: str | Optimizer | None = None,
    *,
    sequence: Iterable[str | int] | None = None,
    t_ab: float | None = None,
    t_ba: float | None = None,
    time_limit: float = DEFAULT_TIME_LIMIT,
    seed: int | None = None,
) -> Result:
    """Sequence the jobs, simulate the cell, and validate the trace. Arguments as in ``solve``."""
    solution = solve(
        source, optimizer, sequence=sequence, t_ab=t_ab, t_ba=t_ba, time_limit=time_limit, seed=seed
    )
    return simulated(solution)


def simulated(solution: Solution) -> Result:
    """Run a sequence through the cell."""
    scenario = solution.scenario
    trace = simulate(scenario.ticks.in_order(solution.order), scenario.equipment, solution.sequence)
    result = Result(solution, trace)
    if not result.validation.ok:
        notice(f"validation failed: {result.validation.mismatches[0]}.")
    return result
