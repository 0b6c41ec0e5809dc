"""Lets searches take turns until there is a proof, the time is up, or Ctrl-C is pressed."""

from collections.abc import Callable, Mapping

from cellsim.messages.errors import notice
from cellsim.messages.progress import progress
from cellsim.messages.wording import amount
from cellsim.model.results.solution import Bound
from cellsim.optimizers.problem import INTERRUPTED, Answer, Problem
from cellsim.optimizers.search import stopwatch
from cellsim.optimizers.search.incumbent import AnyForm, Incumbent, Search

_SECONDS_BETWEEN_REPORTS = 0.1
_SHARE_AT_LAST = 0.04


def drive(
    problem: Problem,
    incumbent: Incumbent[AnyForm],
    shares: Mapping[Search, float],
    first_step: float,
    at_last: Search | None = None,
    if_cut_short: Callable[[], None] = lambda: None,
) -> Answer:
    """Run the searches on the incumbent, each for its share of the work.

    ``first_step`` is a guess at the seconds of one step. ``at_last`` gets the time that the others
    leave, and a little of it in any case. ``if_cut_short`` may offer one more sequence.
    """
    started = stopwatch.now()
    interrupted = False
    try:
        held_back = _SHARE_AT_LAST * problem.time_left() if at_last else 0
        cut_short = _take_turns(problem, incumbent, shares, first_step, held_back)
        if cut_short:
            if_cut_short()
        if at_last:
            cut_short |= _take_turns(
                problem, incumbent, {at_last: 1}, first_step, ends_in_a_proof=False
            )
    except KeyboardInterrupt:
        notice(INTERRUPTED)
        interrupted = cut_short = True
        if_cut_short()
    score, least = incumbent.scores()
    if score < least:
        raise RuntimeError("A sequence beats the lower bound. This is a fault in cellsim.")
    bound = Bound(least, incumbent.lower_bound.reason, incumbent.is_optimal)
    halfway = (started + stopwatch.now()) / 2
    is_improving = cut_short and not incumbent.is_optimal and incumbent.improved_at > halfway
    order = incumbent.best.order
    return Answer(order, bound, interrupted, score, cut_short, was_still_improving=is_improving)


def _take_turns(
    problem: Problem,
    incumbent: Incumbent[AnyForm],
    shares: Mapping[Search, float],
    first_step: float,
    held_back: float = 0,
    ends_in_a_proof: bool = True,
) -> bool:
    """Give each step to the search that has had least of its share. True if the time ran out."""
    spent = dict.fromkeys(shares, 0.0)
    last_step = dict.fromkeys(shares, first_step)
    allowed = problem.time_left()
    report_at = 0.0
    with progress("Searching") as report:
        while spent and not (ends_in_a_proof and incumbent.is_optimal):
            turn = min(spent, key=spent.__getitem__)
            now = stopwatch.now()
            # Among a million jobs one step is long enough to overshoot the limit.
            if problem.time_left() <= last_step[turn] + held_back:
                return True
            if now >= report_at:
                best, least = map(amount, map(problem.scenario.goal.in_units, incumbent.scores()))
                state = f"best {best}, bound {least}; Ctrl-C keeps it"
                report(1 - problem.time_left() / allowed, state)
                report_at = now + _SECONDS_BETWEEN_REPORTS
            if (cost := next(turn, None)) is None:
                del spent[turn]
            else:
                spent[turn] += cost / shares[turn]
                last_step[turn] = stopwatch.now() - now
    return False
