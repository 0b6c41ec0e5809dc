"""Solving and running one scenario."""

from collections.abc import Iterable
from random import SystemRandom

from cellsim.experiments.result import Result
from cellsim.formats.sources import Source, load
from cellsim.model.day import Day
from cellsim.model.errors import InputError, notice
from cellsim.model.limits import MAX_REPLICATIONS, check_count, check_seed
from cellsim.model.scenario import Scenario
from cellsim.model.solution import Solution
from cellsim.optimizers.problem import Optimizer
from cellsim.optimizers.sequencing import DEFAULT_TIME_LIMIT, choose_sequencer, solve_with
from cellsim.simulation.cell import simulate
from cellsim.theory.draws import Draws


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
    replication: int | None = None,
) -> Result:
    """Sequence the jobs, simulate the cell, and validate the trace.

    Parameters
    ----------
    seed, replication
        In a cell with variation or failures, which day: the seed's first, unless a replication is
        named. If there is no seed, one is drawn and reported.

    The other arguments are as in ``solve``.
    """
    scenario = load(source, t_ab=t_ab, t_ba=t_ba)
    replication = checked_day(scenario, seed, replication)
    seed = seed_for([scenario], seed)
    solution = solve(scenario, optimizer, sequence=sequence, time_limit=time_limit, seed=seed)
    return simulated(solution, seed, replication)


def checked_day(scenario: Scenario, seed: int | None, replication: int | None) -> int:
    """The number of the replication that is meant."""
    check_seed(seed)
    if replication is None:
        return 1
    check_count(replication, "the replication", MAX_REPLICATIONS)
    if not scenario.randomness:
        notice("the scenario has no variation and no failures, so every replication is the same.")
    elif seed is None:
        raise InputError("a replication belongs to a seed. Give the --seed that was reported.")
    return replication


def seed_for(scenarios: Iterable[Scenario], seed: int | None) -> int:
    """The user's seed; else a fresh one that is short enough to type, if anything is random."""
    check_seed(seed)
    if seed is not None:
        return int(seed)
    return (
        SystemRandom().randrange(1, 1_000_000) if any(each.randomness for each in scenarios) else 0
    )


def simulated(solution: Solution, seed: int | None = None, replication: int = 1) -> Result:
    """Run a sequence through the cell; on nominal times, if there is no seed."""
    scenario = solution.scenario
    check_count(replication, "the replication", MAX_REPLICATIONS)
    if seed is not None and scenario.randomness:
        day = Draws.of(scenario, solution.order, seed).day(int(replication))
    else:
        day = Day.nominal(scenario.ticks.in_order(solution.order))
    result = Result(solution, day, simulate(day, scenario.equipment, solution.sequence))
    if not result.validation.ok:
        notice(f"validation failed: {result.validation.mismatches[0]}.")
    return result
