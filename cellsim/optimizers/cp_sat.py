"""OR-Tools' CP-SAT as a plug-in. It uses only what any user's optimizer can, so copy freely."""

from importlib.util import find_spec
from math import gcd
from typing import Any

from cellsim.messages.errors import InputError, notice
from cellsim.optimizers.problem import Problem

MAX_JOBS = 300  # the model has a variable for each job at each position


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
    if any(problem.downtime.values()):
        raise InputError("its model has no downtime. Use auto.")
    from ortools.sat.python import cp_model

    model: Any = cp_model.CpModel()
    job_at = _add_positional_model(model, problem)
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = problem.time_left()
    solver.parameters.random_seed = problem.seed % 2**31
    status = solver.solve(model)
    if status == cp_model.MODEL_INVALID:
        raise InputError("the times have too many digits for CP-SAT. Round them, or use auto.")
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        notice("CP-SAT found no sequence in the time, so the jobs stay in the given order.")
        return list(range(len(problem))), False
    order = [list(map(solver.boolean_value, row)).index(True) for row in job_at]
    return order, status == cp_model.OPTIMAL


def _add_positional_model(model: Any, problem: Problem) -> list[list[Any]]:
    """The cell's rules as inequalities, position by position."""
    from ortools.sat.python.cp_model import LinearExpr

    count = len(problem)
    whole = [round(time * 10**6) for time in (*problem.pa, *problem.pb, problem.t_ab, problem.t_ba)]
    step = gcd(*whole) or 1
    *work, t_ab, t_ba = (time // step for time in whole)
    pa, pb, horizon = work[:count], work[count:], sum(work) + count * (t_ab + t_ba)
    job_at = [[model.new_bool_var("") for _ in range(count)] for _ in range(count)]
    for line in (*job_at, *zip(*job_at, strict=True)):
        model.add_exactly_one(line)
    ba, bb, fleet = problem.ba, problem.bb, problem.agv_count
    departures: list[Any] = []
    returns: list[Any] = []
    starts: list[Any] = []
    off_ma = off_mb = 0
    for k, row in enumerate(job_at):
        f_a, d_a, t_a, unloaded, s_b = (model.new_int_var(0, horizon, "") for _ in range(5))
        departures.append(t_a)
        place = off_mb if bb == 0 else starts[k - bb] if bb and k >= bb else 0
        model.add(f_a == off_ma + LinearExpr.weighted_sum(row, pa))
        model.add(t_a >= f_a)
        model.add(t_a >= (returns[k - fleet] if k >= fleet else 0))
        model.add(t_a >= (place if problem.dispatch == "reserved" else 0))
        model.add(d_a == f_a if ba is None else d_a >= f_a)
        model.add(d_a >= (departures[k - ba] if ba is not None and k >= ba else 0))
        model.add(unloaded == t_a + t_ab if bb is None else unloaded >= t_a + t_ab)
        model.add(unloaded >= place)
        model.add(s_b >= t_a + t_ab)
        model.add(s_b >= off_mb)
        returns.append(unloaded + t_ba)
        starts.append(s_b)
        off_ma, off_mb = d_a, s_b + LinearExpr.weighted_sum(row, pb)
    model.minimize(off_mb)
    return job_at
