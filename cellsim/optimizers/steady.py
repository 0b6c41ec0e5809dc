"""A search that goes on from an earlier plan: it keeps promises, and moves jobs only for a gain."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from cellsim.messages.wording import percent
from cellsim.model.results.earlier_plan import EarlierPlan
from cellsim.model.results.solution import Bound, KeptPromises
from cellsim.model.scenario import Scenario
from cellsim.model.time.clock import NEVER, Ints
from cellsim.optimizers.earlier_order import EarlierOrder
from cellsim.optimizers.forbidden import with_deterrents
from cellsim.optimizers.general.local_search.quick_evaluator import quick_evaluator
from cellsim.optimizers.problem import Answer, Problem, variant_of

# Without a proof, a smaller gain is not worth a new order on the shop floor.
LEAST_GAIN = 0.02
# The rest of the time goes to finding out what the promises cost.
_SHARE_FOR_THE_PLAN = 0.75


def promised_deadlines(scenario: Scenario, earlier: EarlierPlan) -> Ints:
    """By job: its due date if it is promised, and else ``NEVER``.

    A job is promised if it was on time in the earlier plan, and still is in that plan's order with
    the new jobs last. So that order keeps every promise.
    """
    evaluator = quick_evaluator(scenario)
    order = EarlierOrder(evaluator, scenario.names, earlier.jobs).with_the_new_jobs_last()
    due = scenario.book.due
    is_on_time = evaluator.finishes(order)[np.argsort(order)] <= due
    was_on_time = [
        name in earlier.jobs and not earlier.jobs[name].is_late for name in scenario.names
    ]
    return np.where(is_on_time & was_on_time, due, NEVER)


class SteadySearch:
    """Runs a search from the earlier plan's order."""

    def __init__(
        self, search: Callable[[Problem], Answer], problem: Problem, earlier: EarlierPlan
    ) -> None:
        self._search = search
        self._problem = problem
        self._free = self._scenario = with_deterrents(problem.scenario)
        self._promised = 0
        if problem.scenario.keep_promises:
            deadlines = promised_deadlines(self._free, earlier)
            self._promised = int((deadlines != NEVER).sum())
            if self._promised:
                self._scenario = self._free.with_deadlines(deadlines)
        self._evaluator = quick_evaluator(self._scenario)
        self._earlier_order = EarlierOrder(self._evaluator, problem.names, earlier.jobs)

    def answer(self) -> Answer:
        """The search's answer, with as little moved as its gain allows."""
        kept = self._earlier_order.with_the_new_jobs(self._problem.time_left() / 2)
        share = _SHARE_FOR_THE_PLAN if self._promised else 1
        answer = self._search(variant_of(self._problem, self._scenario, share, kept))
        found = min(answer.order, kept, key=self._evaluator.rank)  # CP-SAT knows no deadlines
        promises = None
        if self._promised:
            freely = found
            if not answer.interrupted:
                freely = self._search(variant_of(self._problem, self._free, 1, found)).order
            found = min(found, freely, key=self._evaluator.rank)
            cost = max(0, self._score(found) - self._score(freely))
            promises = KeptPromises(self._promised, self._problem.rest.whole.goal.in_units(cost))
        answer = replace(answer, score=None, promises=promises)
        gain = self._score(kept) - self._score(found)
        is_proved = (
            answer.bound and self._evaluator.score_and_makespan(found)[0] == answer.bound.score
        )
        if is_proved or gain > LEAST_GAIN * abs(self._score(kept)):
            return replace(answer, order=self._earlier_order.nearest(found, kept))
        if not gain:
            return replace(answer, order=kept)
        remark = (
            f"The earlier order stays, since another would gain only "
            f"{percent(gain / abs(self._score(kept)))}."
        )
        return replace(answer, order=kept, remarks=(remark,))

    def _score(self, order: Ints) -> int:
        """That of all the jobs, with those that are fixed."""
        own, _ = self._evaluator.score_and_makespan(order)
        return self._problem.rest.whole_bound(Bound(own, "")).score
