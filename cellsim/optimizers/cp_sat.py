"""OR-Tools' CP-SAT as a plug-in, with its constraints taken from the table of rules."""

from concurrent.futures import ThreadPoolExecutor, wait
from importlib.util import find_spec
from typing import Any

from cellsim.messages.errors import InputError, notice
from cellsim.model.features import DOWNTIME, LOTS, ONE_MACHINE_JOBS, TRAYS
from cellsim.model.objectives import MAKESPAN
from cellsim.optimizers.cp_sat_model import PositionalModel
from cellsim.optimizers.problem import InterruptedOrder, Problem
from cellsim.rules.table import IN_THE_TABLE

VALID_FOR = IN_THE_TABLE - {DOWNTIME, LOTS, TRAYS, ONE_MACHINE_JOBS}
MAX_JOBS = 300  # the model has a variable for each job at each position
MAX_JOBS_WITH_SETUPS = 100
_SECONDS_BETWEEN_LOOKS = 0.1


def cp_sat(problem: Problem) -> list[int]:
    """The best sequence that CP-SAT finds in the time."""
    return solve_with_cp_sat(problem)[0]


def solve_with_cp_sat(problem: Problem) -> tuple[list[int], bool]:
    """The sequence, and whether CP-SAT proved it optimal."""
    if find_spec("ortools") is None:
        raise InputError(
            'it needs the cp-sat extra. In cellsim\'s folder run: pip install ".[cp-sat]" '
            "(or anywhere: pip install ortools)."
        )
    if len(problem) > MAX_JOBS:
        raise InputError(f"it takes at most {MAX_JOBS} jobs, not {len(problem):,}. Use auto.")
    if others := problem.scenario.features - VALID_FOR:
        raise InputError(f"its model has no {' and no '.join(sorted(others))}. Use auto.")
    if problem.scenario.book.setups and len(problem) > MAX_JOBS_WITH_SETUPS:
        raise InputError(f"with set-ups it takes at most {MAX_JOBS_WITH_SETUPS} jobs. Use auto.")
    from ortools.sat.python import cp_model

    model: Any = cp_model.CpModel()
    positions = PositionalModel(model, problem.scenario)
    objective = positions.objective()
    model.minimize(objective)
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = problem.time_left()
    solver.parameters.random_seed = problem.seed % 2**31
    status, was_interrupted = _search(solver, model)
    if status == cp_model.MODEL_INVALID:
        raise InputError("the times have too many digits for CP-SAT. Round them, or use auto.")
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        if was_interrupted:
            return InterruptedOrder(range(len(problem))), False
        notice("CP-SAT found no sequence in the time, so the jobs stay in the given order.")
        return list(range(len(problem))), False
    order = positions.order(solver)
    is_proved = status == cp_model.OPTIMAL
    if is_proved and problem.scenario.goal is not MAKESPAN and not was_interrupted:
        # Of the best sequences, one that is finished soonest.
        model.add(objective <= solver.value(objective))
        model.add(positions.makespan <= solver.value(positions.makespan))
        model.minimize(positions.makespan)
        solver.parameters.max_time_in_seconds = problem.time_left()
        status, was_interrupted = _search(solver, model)
        if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            order = positions.order(solver)
    return InterruptedOrder(order) if was_interrupted else order, is_proved


def _search(solver: Any, model: Any) -> tuple[Any, bool]:
    """The solver's status, and whether Ctrl-C stopped it.

    OR-Tools can catch Ctrl-C itself, but never gives the signal back to Python. So it works in a
    thread, and this one waits for the key.
    """
    solver.parameters.catch_sigint_signal = False
    was_interrupted = False
    with ThreadPoolExecutor(1) as thread:
        search = thread.submit(solver.solve, model)
        while not search.done():
            try:
                if was_interrupted:
                    solver.stop_search()  # has no effect before the search has begun
                wait([search], _SECONDS_BETWEEN_LOOKS)
            except KeyboardInterrupt:
                was_interrupted = True
    return search.result(), was_interrupted
