"""Corollary 3: the four cases that need no search. docs/proofs.md has the proofs."""

import numpy as np

from cellsim.model.features import PAPER
from cellsim.model.scenario import Scenario
from cellsim.model.time.clock import Ints
from cellsim.model.time.times import Times
from cellsim.theory.johnson import johnson_order

VALID_FOR = PAPER

_LOWEST = np.iinfo(np.int64).min // 2


def solvable_cases(scenario: Scenario) -> tuple[str, ...]:
    """The cases that hold, in O(n log n)."""
    if not scenario.uses_only(VALID_FOR):
        return ()
    pa = scenario.ticks.pa
    pb = scenario.ticks.pb
    t_rnd = scenario.ticks.t_rnd
    holds = {
        "i": t_rnd <= max(pa.min(), pb.min()),
        "ii": t_rnd >= min(pa.max(), pb.max()),
        "iii": _never_rise_together(pa, pb),
        "iv": _never_rise_together(np.minimum(pa, t_rnd), np.minimum(pb, t_rnd)),
    }
    return tuple(case for case, held in holds.items() if held)


def solve_case(times: Times, case: str) -> Ints:
    """An optimal sequence for a case that holds, in O(n log n)."""
    if case != "ii":
        return johnson_order(times)
    if times.t_rnd >= times.pa.max():
        return _best_first_job_then_falling_pb(times)
    return _best_first_job_then_falling_pb(times.mirrored())[::-1]


def _never_rise_together(x: Ints, y: Ints) -> bool:
    def holds_among_first(count: int) -> bool:
        order = np.lexsort((-y[:count], x[:count]))
        return bool((np.diff(y[order]) <= 0).all())

    # A few jobs nearly always refute it, which saves sorting a million.
    return holds_among_first(256) and holds_among_first(len(x))


def _best_first_job_then_falling_pb(times: Times) -> Ints:
    # Ma always keeps ahead of the AGV, so only the first job's pa counts. Each job is tried as
    # the first one from the running maxima of Mb's remaining work before and after its place.
    order = np.argsort(-times.pb, kind="stable").astype(np.int64, copy=False)
    b = times.pb[order] - times.t_rnd
    tails = np.cumsum(b[::-1])[::-1]
    before = np.append(_LOWEST, np.maximum.accumulate(tails)[:-1]) - b
    after = np.append(np.maximum.accumulate(tails[::-1])[::-1][1:], _LOWEST)
    first = int(np.argmin(times.pa[order] + np.maximum(np.maximum(before, after), tails[0])))
    return np.append(order[first], np.delete(order, first))
