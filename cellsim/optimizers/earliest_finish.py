"""How soon one job can be finished, with and without the promises of an earlier plan."""

from typing import NamedTuple

import numpy as np

from cellsim.model.objectives import LEAD_TIME
from cellsim.model.results.earlier_plan import EarlierPlan
from cellsim.model.time.clock import NEVER, Ints
from cellsim.optimizers.auto import auto
from cellsim.optimizers.earlier_order import EarlierOrder
from cellsim.optimizers.forbidden import forbidden_changes, with_deterrents
from cellsim.optimizers.general.local_search.quick_evaluator import quick_evaluator
from cellsim.optimizers.problem import Problem, variant_of
from cellsim.optimizers.search.evaluator import insertions
from cellsim.optimizers.steady import promised_deadlines

# Of the time that is left: for the job's finish, and then for the other jobs.
_SHARE_FOR_THE_FINISH = 0.3
_SHARE_FOR_THE_OTHERS = 0.4
_CELLS_AT_ONCE = 2**21


class Sequences(NamedTuple):
    """Sequences of a problem's jobs.

    Attributes
    ----------
    as_planned
        The earlier plan's order, with the new jobs put in.
    slotted_in, resequenced
        The job as early as the promises allow: with the others in that order, and in any.
    at_any_cost
        The job as early as it can be.
    is_proved
        Whether no sequence that keeps the promises finishes it sooner than ``resequenced``.
    """

    as_planned: Ints
    slotted_in: Ints
    resequenced: Ints
    at_any_cost: Ints
    promised: int
    is_proved: bool


class EarliestFinish:
    """Answers for one of a problem's jobs."""

    def __init__(self, problem: Problem, earlier: EarlierPlan, job: int) -> None:
        self._problem = problem
        self._earlier = earlier
        self._job = job
        self._cell = with_deterrents(problem.scenario)
        self._deadlines = promised_deadlines(self._cell, earlier)
        self._deadlines[job] = NEVER
        self._evaluator = quick_evaluator(self._cell.with_deadlines(self._deadlines))

    def sequences(self) -> Sequences:
        """Try the job at each place of the earlier order, and then search for a better place."""
        earlier_order = EarlierOrder(self._evaluator, self._problem.names, self._earlier.jobs)
        as_planned = earlier_order.with_the_new_jobs(self._problem.time_left() / 4)
        slotted_in, at_any_cost = self._best_places(as_planned[as_planned != self._job])
        if not any(forbidden_changes(self._cell, as_planned)) and any(
            forbidden_changes(self._cell, slotted_in)
        ):
            slotted_in = as_planned
        resequenced, is_proved = self._searched(slotted_in)
        at_any_cost = min(resequenced, at_any_cost, key=self._finish)
        promised = int((self._deadlines != NEVER).sum())
        return Sequences(as_planned, slotted_in, resequenced, at_any_cost, promised, is_proved)

    def _finish(self, order: Ints) -> int:
        return int(self._evaluator.finishes(order)[order == self._job][0])

    def _best_places(self, others: Ints) -> tuple[Ints, Ints]:
        """The job where it is finished soonest: with the promises kept, and without."""
        due = self._cell.book.due
        all_places = np.arange(len(others) + 1)
        columns = []
        for places in np.array_split(all_places, len(all_places) ** 2 // _CELLS_AT_ONCE + 1):
            orders = insertions(others, self._job, places)
            finishes = self._evaluator.all_finishes(orders)
            own = finishes[places, np.arange(len(places))]
            breaks = self._evaluator.misses_a_deadline(orders, finishes)
            late = (finishes > due[orders]).sum(axis=0)
            columns.append([own, breaks, late, self._evaluator.makespans(finishes)])
        own, breaks, late, makespans = np.hstack(columns)
        keeping = np.lexsort((makespans, late, own, breaks))[0]
        soonest = np.lexsort((makespans, late, own))[0]
        return np.insert(others, keeping, self._job), np.insert(others, soonest, self._job)

    def _searched(self, start: Ints) -> tuple[Ints, bool]:
        """The soonest finish in any order, and then the best plan with that finish."""
        only_it_counts = self._cell.replace(
            objective=LEAD_TIME.name, weight=(np.arange(len(start)) == self._job).astype(int)
        )
        scenario = only_it_counts.with_deadlines(self._deadlines)
        answer = auto(variant_of(self._problem, scenario, _SHARE_FOR_THE_FINISH, start))
        is_proved = answer.bound is not None and answer.bound.attained
        if (finish := self._finish(answer.order)) >= self._finish(start):
            return start, is_proved
        deadlines = self._deadlines.copy()
        deadlines[self._job] = finish
        scenario = self._cell.with_deadlines(deadlines)
        found = answer.order
        if not answer.interrupted:
            found = auto(variant_of(self._problem, scenario, _SHARE_FOR_THE_OTHERS, found)).order
        if any(forbidden_changes(self._cell, found)):
            return start, False
        names = self._problem.names
        near_the_start = EarlierOrder(
            quick_evaluator(scenario), names, [names[job] for job in start]
        )
        return near_the_start.nearest(found, start), is_proved
