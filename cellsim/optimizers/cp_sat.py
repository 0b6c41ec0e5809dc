"""OR-Tools' CP-SAT as a plug-in, with its constraints taken from the table of rules."""

from concurrent.futures import ThreadPoolExecutor, wait
from functools import cache
from importlib.util import find_spec
from itertools import product
from typing import Any

import numpy as np

from cellsim.messages.errors import InputError, notice
from cellsim.model.features import DOWNTIME, LOTS
from cellsim.model.scenario import Scenario
from cellsim.model.setups import NO_JOB
from cellsim.optimizers.problem import InterruptedOrder, Problem
from cellsim.rules.table import IN_THE_TABLE, RELEASE, rules_of

VALID_FOR = IN_THE_TABLE - {DOWNTIME, LOTS}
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
    job_at = _add_positional_model(model, problem.scenario)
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
    order = [list(map(solver.boolean_value, row)).index(True) for row in job_at]
    if was_interrupted:
        order = InterruptedOrder(order)
    return order, status == cp_model.OPTIMAL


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


def _add_positional_model(model: Any, scenario: Scenario) -> list[list[Any]]:
    """Make each term of the rules an inequality at each position. Returns who stands where."""
    from ortools.sat.python.cp_model import LinearExpr

    count = len(scenario)
    book = scenario.book
    jobs = np.arange(count)
    ticks = scenario.ticks.by_operation() | {RELEASE: book.release}
    # A row for each job before, and a last one for none.
    before = np.append(jobs, NO_JOB)[:, None]
    ticks |= {name: each.between(before, jobs) for name, each in book.setups.items()}
    step = int(np.gcd.reduce(np.concatenate([each.ravel() for each in ticks.values()]))) or 1
    times = {operation: (each // step).tolist() for operation, each in ticks.items()}
    horizon = sum(int(np.atleast_2d(each).max(axis=0).sum()) // step for each in ticks.values())
    job_at = [[model.new_bool_var("") for _ in range(count)] for _ in range(count)]
    for line in (*job_at, *zip(*job_at, strict=True)):
        model.add_exactly_one(line)

    @cache
    def setup(name: str, position: int) -> Any:
        if position == 0:
            return LinearExpr.weighted_sum(job_at[0], times[name][NO_JOB])
        time = model.new_int_var(0, horizon, "")
        for job, is_before in enumerate(job_at[position - 1]):
            needed = LinearExpr.weighted_sum(job_at[position], times[name][job])
            model.add(time == needed).only_enforce_if(is_before)
        return time

    def work(operation: str, position: int) -> Any:
        if operation in book.setups:
            return setup(operation, position)
        if len(set(times[operation])) == 1:
            return times[operation][0]
        return LinearExpr.weighted_sum(job_at[position], times[operation])

    rules = rules_of(scenario)
    at = {instant: [model.new_int_var(0, horizon, "") for _ in job_at] for instant in rules}
    at[RELEASE] = [work(RELEASE, position) for position in range(count)]
    for position, (instant, terms) in product(range(count), rules.items()):
        earliest = []
        for term in terms:
            if (earlier := position - term.back) >= 0:
                start = at[term.instant][earlier]
                earliest.append(start + work(term.work, earlier) if term.work else start)
        if len(earliest) > 1:
            for time in earliest:
                model.add(at[instant][position] >= time)
        else:
            model.add(at[instant][position] == sum(earliest))
    model.minimize(at["F_b"][-1])
    return job_at
