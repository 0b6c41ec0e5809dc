"""Lets searches take turns until there is a proof, the time is up, or Ctrl-C is pressed."""

from collections.abc import Callable, Mapping
from time import perf_counter

from cellsim.messages.errors import notice
from cellsim.messages.progress import progress
from cellsim.messages.wording import amount
from cellsim.model.clock import to_units
from cellsim.model.solution import Bound
from cellsim.optimizers.incumbent import AnyForm, Incumbent, Search
from cellsim.optimizers.problem import INTERRUPTED, Answer, Problem

_SECONDS_BETWEEN_REPORTS = 0.1

# The function that starts each search, and that search's share of the work.
Shares = Mapping[Callable[[Incumbent[AnyForm]], Search], int]


def drive(
    problem: Problem, incumbent: Incumbent[AnyForm], shares: Shares[AnyForm], first_step: float
) -> Answer:
    """Run the searches on the incumbent. ``first_step`` is a guess at the seconds of one step."""
    searches = {start(incumbent): share for start, share in shares.items()}
    interrupted = False
    try:
        cut_short = _take_turns(problem, incumbent, searches, first_step)
    except KeyboardInterrupt:
        notice(INTERRUPTED)
        interrupted = cut_short = True
    makespan, least = incumbent.in_ticks()
    if makespan < least:
        raise RuntimeError("A sequence beats the lower bound. This is a fault in cellsim.")
    bound = Bound(least, incumbent.lower_bound.reason, incumbent.is_optimal)
    return Answer(incumbent.best.order, bound, interrupted, makespan, cut_short)


def _take_turns(
    problem: Problem, incumbent: Incumbent[AnyForm], shares: dict[Search, int], first_step: float
) -> bool:
    """Give each step to the search that has had least of its share. True if the time ran out."""
    spent = dict.fromkeys(shares, 0.0)
    last_step = dict.fromkeys(shares, first_step)
    allowed = problem.time_left()
    report_at = 0.0
    with progress("Searching") as report:
        while spent and not incumbent.is_optimal:
            turn = min(spent, key=spent.__getitem__)
            now = perf_counter()
            # Among a million jobs one step is long enough to overshoot the limit.
            if problem.time_left() <= last_step[turn]:
                return True
            if now >= report_at:
                best, least = (amount(to_units(ticks)) for ticks in incumbent.in_ticks())
                state = f"best {best}, bound {least}; Ctrl-C keeps it"
                report(1 - problem.time_left() / allowed, state)
                report_at = now + _SECONDS_BETWEEN_REPORTS
            if (cost := next(turn, None)) is None:
                del spent[turn]
            else:
                spent[turn] += cost / shares[turn]
                last_step[turn] = perf_counter() - now
    return False
