"""Lets searches take turns until there is a proof, the time is up, or Ctrl-C is pressed."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from time import perf_counter

from cellsim.model.clock import to_units
from cellsim.model.errors import notice
from cellsim.model.progress import progress
from cellsim.model.solution import Bound
from cellsim.model.wording import amount
from cellsim.optimizers.problem import Answer, Problem
from cellsim.optimizers.search.standing import AnyForm, Floor, Search, Standing
from cellsim.theory.bounds import best_bound
from cellsim.theory.johnson import johnson_order
from cellsim.theory.reduced import Reduced

_SECONDS_BETWEEN_REPORTS = 0.1


def search(problem: Problem, shares: Mapping[Callable[[Standing[Reduced]], Search], int]) -> Answer:
    """Start from Johnson's order and the quick bounds. Each search gets its share of the work."""
    times, started = problem.scenario.ticks, perf_counter()
    form, bound = Reduced.of(times), best_bound(times)
    standing = Standing(
        form, johnson_order(times), Floor(form.from_ticks(bound.ticks), bound.reason)
    )
    answer = drive(problem, standing, shares, perf_counter() - started)
    return replace(answer, bound=bound) if bound.attained else answer


def drive(
    problem: Problem,
    standing: Standing[AnyForm],
    shares: Mapping[Callable[[Standing[AnyForm]], Search], int],
    first_step: float,
) -> Answer:
    """``first_step`` is a guess at the seconds that one step takes."""
    searches, interrupted = {start(standing): share for start, share in shares.items()}, False
    try:
        cut_short = _take_turns(problem, standing, searches, first_step)
    except KeyboardInterrupt:
        notice("the search was interrupted; this is its best sequence so far.")
        interrupted = cut_short = True
    best, floor = standing.best, standing.floor
    if best.value < floor.value:
        raise RuntimeError("A sequence beats the lower bound. This is a fault in cellsim.")
    bound = Bound(standing.form.to_ticks(floor.value), floor.reason, standing.closed)
    return Answer(best.order, bound, interrupted, standing.form.to_ticks(best.value), cut_short)


def _take_turns(
    problem: Problem, standing: Standing[AnyForm], shares: dict[Search, int], first_step: float
) -> bool:
    """Whether the time ran out."""
    spent, last_step = dict.fromkeys(shares, 0.0), dict.fromkeys(shares, first_step)
    allowed, report_at = problem.time_left(), 0.0
    with progress("Searching") as report:
        while spent and not standing.closed:
            turn, now = min(spent, key=spent.__getitem__), perf_counter()
            # Among a million jobs one step is long enough to overshoot the limit.
            if problem.time_left() <= last_step[turn]:
                return True
            if now >= report_at:
                report(1 - problem.time_left() / allowed, _state(standing))
                report_at = now + _SECONDS_BETWEEN_REPORTS
            if (cost := next(turn, None)) is None:
                del spent[turn]
            else:
                spent[turn] += cost / shares[turn]
                last_step[turn] = perf_counter() - now
    return False


def _state(standing: Standing[AnyForm]) -> str:
    best, floor = (
        amount(to_units(standing.form.to_ticks(each.value)))
        for each in (standing.best, standing.floor)
    )
    return f"best {best}, bound {floor}; Ctrl-C keeps it"
