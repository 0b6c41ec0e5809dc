"""Lets searches take turns until there is a proof, the time is up, or Ctrl-C is pressed."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from time import perf_counter

from cellsim.messages.errors import notice
from cellsim.messages.progress import progress
from cellsim.messages.wording import amount
from cellsim.model.clock import to_units
from cellsim.model.solution import Bound
from cellsim.optimizers.incumbent import AnyForm, Incumbent, LowerBound, Search
from cellsim.optimizers.problem import Answer, Problem
from cellsim.theory.johnson import johnson_order
from cellsim.theory.paper_bounds import best_bound
from cellsim.theory.reduced import Reduced

_SECONDS_BETWEEN_REPORTS = 0.1


def search(
    problem: Problem, shares: Mapping[Callable[[Incumbent[Reduced]], Search], int]
) -> Answer:
    """Start from Johnson's order and the quick bounds. Each search gets its share of the work."""
    times, started = problem.scenario.ticks, perf_counter()
    form, bound = Reduced.of(times), best_bound(times)
    incumbent = Incumbent(
        form, johnson_order(times), LowerBound(form.from_ticks(bound.ticks), bound.reason)
    )
    answer = drive(problem, incumbent, shares, perf_counter() - started)
    return replace(answer, bound=bound) if bound.attained else answer


def drive(
    problem: Problem,
    incumbent: Incumbent[AnyForm],
    shares: Mapping[Callable[[Incumbent[AnyForm]], Search], int],
    first_step: float,
) -> Answer:
    """``first_step`` is a guess at the seconds that one step takes."""
    searches, interrupted = {start(incumbent): share for start, share in shares.items()}, False
    try:
        cut_short = _take_turns(problem, incumbent, searches, first_step)
    except KeyboardInterrupt:
        notice("the search was interrupted; this is its best sequence so far.")
        interrupted = cut_short = True
    best, lower_bound = incumbent.best, incumbent.lower_bound
    if best.value < lower_bound.value:
        raise RuntimeError("A sequence beats the lower bound. This is a fault in cellsim.")
    bound = Bound(incumbent.form.to_ticks(lower_bound.value), lower_bound.reason, incumbent.closed)
    return Answer(best.order, bound, interrupted, incumbent.form.to_ticks(best.value), cut_short)


def _take_turns(
    problem: Problem, incumbent: Incumbent[AnyForm], shares: dict[Search, int], first_step: float
) -> bool:
    """Whether the time ran out."""
    spent, last_step = dict.fromkeys(shares, 0.0), dict.fromkeys(shares, first_step)
    allowed, report_at = problem.time_left(), 0.0
    with progress("Searching") as report:
        while spent and not incumbent.closed:
            turn, now = min(spent, key=spent.__getitem__), perf_counter()
            # Among a million jobs one step is long enough to overshoot the limit.
            if problem.time_left() <= last_step[turn]:
                return True
            if now >= report_at:
                report(1 - problem.time_left() / allowed, _state(incumbent))
                report_at = now + _SECONDS_BETWEEN_REPORTS
            if (cost := next(turn, None)) is None:
                del spent[turn]
            else:
                spent[turn] += cost / shares[turn]
                last_step[turn] = perf_counter() - now
    return False


def _state(incumbent: Incumbent[AnyForm]) -> str:
    best, lower_bound = (
        amount(to_units(incumbent.form.to_ticks(each.value)))
        for each in (incumbent.best, incumbent.lower_bound)
    )
    return f"best {best}, bound {lower_bound}; Ctrl-C keeps it"
