"""Runs an optimizer and judges its answer."""

from collections.abc import Iterable
from numbers import Real
from time import perf_counter

from cellsim.messages.errors import InputError
from cellsim.model.limits import check_seed
from cellsim.model.names import order_from_names
from cellsim.model.scenario import Scenario, check_one_way_to_sequence
from cellsim.model.solution import Solution
from cellsim.optimizers.problem import Answer, Optimizer, Problem, makespan_of
from cellsim.optimizers.registry import Sequencer, find, find_registered
from cellsim.theory.bounds import lower_bound
from cellsim.theory.solvable import solvable_cases

DEFAULT_TIME_LIMIT = 10.0


def choose_sequencer(
    scenario: Scenario, optimizer: str | Optimizer | None, sequence: Iterable[str | int] | None
) -> Sequencer:
    """The caller's choice if there is one, else the scenario's, else ``auto``."""
    check_one_way_to_sequence(optimizer, sequence)
    if optimizer is not None:
        return find(optimizer)
    if sequence is None:
        sequence = scenario.sequence
    if sequence is None:
        return find_registered(scenario.optimizer or "auto")
    order = order_from_names(sequence, scenario.names)
    return Sequencer("fixed", lambda _: Answer(order))


def solve_with(
    scenario: Scenario, sequencer: Sequencer, time_limit: float, seed: int | None
) -> Solution:
    """Get a sequence. Its makespan and bound never rest on a plug-in's word."""
    if not isinstance(time_limit, Real) or not time_limit > 0:
        raise InputError(f"the time limit must be a number of seconds above 0, not {time_limit}.")
    check_seed(seed)
    if sequencer.valid_for is not None:
        scenario.check_uses_only(sequencer.valid_for, f"the optimizer {sequencer.label}")
    started = perf_counter()
    answer = sequencer.answer(Problem(scenario, time_limit, seed or 0))
    seconds = perf_counter() - started
    return Solution(
        scenario=scenario,
        optimizer=sequencer.label,
        order=answer.order,
        makespan_ticks=answer.makespan_ticks or makespan_of(scenario, answer.order),
        bound=answer.bound or lower_bound(scenario),
        solvable_cases=solvable_cases(scenario),
        seconds=seconds,
        interrupted=answer.interrupted,
        cut_short=answer.cut_short or seconds >= time_limit,
        outlook=answer.outlook,
    )
