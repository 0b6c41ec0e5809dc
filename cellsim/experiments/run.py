"""One run: sequenced, simulated and validated."""

from collections.abc import Iterable
from dataclasses import fields
from datetime import date
from random import SystemRandom
from warnings import warn

from cellsim.experiments.own_cell import is_just_like, run_own
from cellsim.experiments.replanning import Previous, after_a_plan
from cellsim.experiments.result import OwnResult, Result
from cellsim.experiments.sequencing import Solution, solve_with, with_order
from cellsim.experiments.solve import DEFAULT_TIME_LIMIT, by_rule, choose_sequencer
from cellsim.io.sources import Source, load
from cellsim.messages.errors import InputError, notice, option
from cellsim.model.chance.realization import Realization
from cellsim.model.limits import MAX_REPLICATIONS, check_count, check_seed
from cellsim.model.scenario import Scenario
from cellsim.optimizers.own_rules import RuleFunction
from cellsim.optimizers.problem import Optimizer
from cellsim.simulation.cell import Cell, dispatch, simulate
from cellsim.simulation.own_cell import check_is_a_cell
from cellsim.stochastic.draws import realization


def run(
    source: Source,
    optimizer: str | Optimizer | None = None,
    *,
    sequence: Iterable[str | int] | None = None,
    rule: str | RuleFunction | None = None,
    t_ab: float | None = None,
    t_ba: float | None = None,
    time_limit: float = DEFAULT_TIME_LIMIT,
    seed: int | None = None,
    replication: int | None = None,
    previous: Previous | None = None,
    keep_until: str | date | float | None = None,
    keep_promises: bool | None = None,
    cell: type[Cell] = Cell,
) -> Result:
    """Sequence the jobs, simulate the cell, and validate the trace.

    Parameters
    ----------
    source
        A scenario file, a job table, a bundled example's name, a ``Scenario``, or anything else
        that ``load`` takes. For a table that needs options, pass what ``load`` returns. A
        ``Solution`` is run as it is, and keeps its proof.
    optimizer
        A registered name, ``"file.py:function"``, ``"module:function"`` or a function. By default
        the scenario decides, or else ``"auto"`` is used.
    sequence
        A fixed order of job names, in place of an optimizer.
    rule
        A dispatch rule, in place of an optimizer: a built-in one's name, or a function.
    t_ab, t_ba
        Travel times that replace the source's own.
    time_limit
        Seconds that a searching optimizer may take.
    seed
        Fixes every random draw. If a random cell is given none, one is drawn and reported.
    replication
        In a cell with variation or failures, which of the seed's replications; the first by
        default.
    previous
        An earlier plan: a ``Result``, or a file in xlsx, CSV or JSON. The result has its
        ``changes`` from that, and a search keeps that plan's order unless it has a proof or
        gains more than 2%.
    keep_until
        A date, or without a calendar a time. The earlier plan's jobs that start before it go first.
    keep_promises
        Whether the earlier plan's jobs that can stay on time must. By default the scenario decides.
    cell
        A subclass of ``Cell`` to run. The sequence is chosen for the built-in cell. If the subclass
        departs from the rules, ``validation`` says where, and the result claims no proof.

    Returns
    -------
    Result
        The run, with its trace, timetable, key figures and pictures.

    Raises
    ------
    InputError
        If the source cannot be read, an argument is not valid, or the optimizer fails.

    Examples
    --------
    >>> result = cellsim.run("gearbox")
    >>> result.makespan, result.validation.ok, result.kpis.bottleneck
    (64.5, True, 'Ma')
    """
    check_is_a_cell(cell)
    if cell is not Cell:
        arguments = {name: value for name, value in locals().items() if name != "cell"}
        return _in_a_cell_of_the_users(cell, run(**arguments))
    scenario = load(source, t_ab=t_ab, t_ba=t_ba)
    replication = checked_replication(scenario, seed, replication)
    seed = seed_for(seed, bool(scenario.randomness))
    is_as_it_was = all(each is None for each in (optimizer, sequence, rule, t_ab, t_ba, previous))
    if isinstance(source, Solution) and is_as_it_was and keep_until is None:
        return simulated(source, seed, replication)
    if keep_promises is not None:
        scenario = scenario.replace(keep_promises=keep_promises)
    if keep_promises and previous is None:
        notice(f"without {option('previous')}, there are no promises to keep.")
    scenario, earlier = after_a_plan(scenario, previous, keep_until)
    sequencer = choose_sequencer(scenario, optimizer, sequence, rule)
    if sequencer.rule is None:
        solution = solve_with(scenario, sequencer, time_limit, seed, earlier)
        return simulated(solution, seed, replication)
    times = _times_of(scenario.as_sequenced, seed, replication)
    solution = solve_with(scenario, by_rule(sequencer.rule, times), time_limit, seed, earlier)
    return on_times(solution, times)


def _in_a_cell_of_the_users(cell: type[Cell], built_in: Result) -> Result:
    record = run_own(cell, built_in.solution, built_in.realization)
    built_in.scenario.stops.check_ends_in_time(record.timetable.makespan_ticks)
    if is_just_like(record, built_in):
        warn(
            f"{cell.__name__} did only what the built-in cell does. If it should do more, check "
            "the names of the methods that it overrides.",
            stacklevel=3,
        )
        return built_in
    return OwnResult(*(getattr(record, each.name) for each in fields(record)))


def checked_replication(scenario: Scenario, seed: int | None, replication: int | None) -> int:
    """Check a seed and a replication's number, and return that number; 1 if there is none."""
    check_seed(seed)
    if replication is None:
        return 1
    check_count(replication, "the replication", MAX_REPLICATIONS)
    if not scenario.randomness:
        notice("the scenario has no variation and no failures, so every replication is the same.")
    elif seed is None:
        raise InputError(
            f"a replication belongs to a seed. Give the {option('seed')} that was reported."
        )
    return replication


def seed_for(seed: int | None, is_random: bool) -> int:
    """The user's seed; else a fresh one that is short enough to type, if anything is random."""
    check_seed(seed)
    if seed is not None:
        return int(seed)
    if is_random:
        return SystemRandom().randrange(1, 1_000_000)
    return 0


def simulated(solution: Solution, seed: int | None = None, replication: int = 1) -> Result:
    """Run a solution; on nominal times, if there is no seed. On drawn ones a rule chooses anew."""
    times = _times_of(solution.scenario, seed, replication)
    if solution.rule and times.is_random:
        order, trace = dispatch(solution.scenario, times, solution.rule)
        return _checked(Result(with_order(solution, order), times, trace))
    return on_times(solution, times)


def _times_of(scenario: Scenario, seed: int | None, replication: int) -> Realization:
    check_count(replication, "the replication", MAX_REPLICATIONS)
    if seed is not None and scenario.randomness:
        return realization(scenario, seed, int(replication))
    return Realization.nominal(scenario.times.parts)


def on_times(solution: Solution, times: Realization) -> Result:
    """Run a solution's order on these times."""
    return _checked(Result(solution, times, simulate(solution.scenario, times, solution.order)))


def _checked(result: Result) -> Result:
    result.scenario.stops.check_ends_in_time(result.timetable.makespan_ticks)
    if not result.validation.ok:
        notice(f"validation failed: {result.validation.mismatches[0]}.")
    return result
