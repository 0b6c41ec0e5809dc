"""Runs an optimizer and judges its answer."""

from collections.abc import Iterable
from numbers import Real
from time import perf_counter

from cellsim.messages.errors import InputError
from cellsim.model.limits import check_seed
from cellsim.model.names import order_from_names
from cellsim.model.scenario import Scenario, check_one_way_to_sequence
from cellsim.model.solution import Solution
from cellsim.optimizers.problem import Answer, Optimizer, Problem
from cellsim.optimizers.registry import Sequencer, find, find_registered
from cellsim.theory.bounds import cell_bound
from cellsim.theory.makespan import makespan as makespan_of
from cellsim.theory.solvable import solvable_cases

DEFAULT_TIME_LIMIT = 10.0


def choose_sequencer(
    scenario: Scenario, optimizer: str | Optimizer | None, sequence: Iterable[str | int] | None
) -> Sequencer:
    """The caller's choice if there is one, else the scenario's, else ``auto``."""
    check_one_way_to_sequence(optimizer, sequence)
    if optimizer is not None:
        return find(optimizer)
    if sequence is None and scenario.sequence is None:
        return find_registered(scenario.optimizer or "auto")
    names = scenario.sequence or () if sequence is None else sequence
    order = order_from_names(names, scenario.names)
    return Sequencer("fixed", lambda _: Answer(order))


def solve_with(
    scenario: Scenario, sequencer: Sequencer, time_limit: float, seed: int | None
) -> Solution:
    """Get a sequence. Its makespan and bound never rest on a plug-in's word."""
    if not isinstance(time_limit, Real) or not time_limit > 0:
        raise InputError(f"the time limit must be a number of seconds above 0, not {time_limit}.")
    check_seed(seed)
    started = perf_counter()
    answer = sequencer.answer(Problem(scenario, time_limit, seed or 0))
    seconds = perf_counter() - started
    times, equipment, makespan = scenario.ticks, scenario.equipment, answer.makespan_ticks
    if makespan is None:
        makespan = makespan_of(times.in_order(answer.order), equipment)
    return Solution(
        scenario=scenario,
        optimizer=sequencer.label,
        order=answer.order,
        makespan_ticks=makespan,
        bound=answer.bound or cell_bound(times, equipment),
        solvable_cases=solvable_cases(times) if equipment.is_papers else (),
        seconds=seconds,
        interrupted=answer.interrupted,
        cut_short=answer.cut_short or seconds >= time_limit,
        outlook=answer.outlook,
    )
