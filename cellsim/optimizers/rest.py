"""What is left to sequence in a cell that is already running.

The parts in Bb and the jobs that go first are the same in every sequence. They are timed once. The
other jobs then form a scenario of their own, which starts from the state that those leave behind.
"""

from dataclasses import replace
from functools import cached_property

import numpy as np

from cellsim.messages.errors import InputError
from cellsim.model.jobs.itineraries import SKIPPED
from cellsim.model.jobs.setups import NO_JOB
from cellsim.model.objectives import MAKESPAN
from cellsim.model.results.solution import Bound
from cellsim.model.scenario import Scenario
from cellsim.model.settings import SET_UP_FOR
from cellsim.model.time.clock import NEVER, Ints
from cellsim.rules.one_run import Recurrences

NO_CHOICE = "the fixed order of all jobs"
_FIXED_ALONE = "the fixed jobs alone"


class RemainingJobs:
    """``fixed`` and ``free`` are the indices of the two kinds of job in the ``whole`` scenario."""

    def __init__(self, whole: Scenario) -> None:
        self.whole = whole.as_sequenced
        self.fixed = self.whole.fixed_jobs
        self.free = np.delete(np.arange(len(self.whole)), self.fixed)
        self.is_the_whole = not len(self.fixed) and not self.whole.book.waiting_count

    @cached_property
    def scenario(self) -> Scenario:
        """The free jobs, with the pieces that they have left for Ma."""
        if self.is_the_whole:
            return self.whole
        if not len(self.free):
            raise InputError("no job is left to sequence: each is through Ma or goes first.")
        whole = self.whole
        book = whole.book
        tooling = {}
        for machine, keyword in SET_UP_FOR.items():
            if (last := book.last_on(machine, self.fixed)) != NO_JOB:
                tooling[keyword] = book.families[last]
        can_count = not whole.goal.needs_due_dates or (book.due[self.free] != NEVER).any()
        rest = whole.with_rows(
            self.free.tolist(),
            quantity=book.for_ma[self.free],
            done_a=None,
            first=(),
            mb_queue=(),
            sequence=None,
            objective=whole.objective if can_count else MAKESPAN.name,
            **tooling,
        )
        return rest.starting_from(self._recurrences.state_after(self._instants, self._durations))

    def whole_order(self, order: Ints) -> Ints:
        """All the jobs, from a sequence of the free ones."""
        return order if self.is_the_whole else np.append(self.fixed, self.free[order])

    def own_order(self, order: Ints) -> Ints:
        """The reverse of ``whole_order``."""
        return order if self.is_the_whole else self.free.searchsorted(order[len(self.fixed) :])

    def whole_bound(self, bound: Bound) -> Bound:
        """A bound on the objective of all the jobs, from one on that of the free ones."""
        goal = self.whole.goal
        if not len(self.fixed):
            return bound
        book = self.whole.book
        of_parts = self._recurrences.finishes(self._instants, self._durations)
        of_the_fixed = goal.score(book, self.fixed, of_parts[book.positions_in(self.fixed)[1]])
        if self.scenario.goal is not goal:
            return Bound(of_the_fixed, _FIXED_ALONE, attained=True)
        if goal.is_a_sum:
            return replace(bound, score=bound.score + of_the_fixed)
        return Bound(of_the_fixed, _FIXED_ALONE) if of_the_fixed > bound.score else bound

    def waited_for(self) -> list[str]:
        """The fixed jobs that could enter the cell sooner but for their releases."""
        if not len(self.fixed):
            return []
        firsts = self.whole.book.positions_in(self.fixed)[0]
        instants = np.array([times[firsts] for times in self._instants.values()])
        entries = np.where(instants == SKIPPED, NEVER, instants).min(axis=0)
        releases = self.whole.book.release[self.fixed]
        waiting = self.fixed[(entries == releases) & (releases > 0)]
        return [self.whole.names[job] for job in waiting.tolist()]

    @cached_property
    def _recurrences(self) -> Recurrences:
        return Recurrences(self.whole)

    @cached_property
    def _durations(self) -> dict[str, Ints]:
        whole = self.whole
        times = whole.times.parts.in_order(whole.book.parts_in(self.fixed))
        return times.by_operation() | whole.fixed_durations(self.fixed)

    @cached_property
    def _instants(self) -> dict[str, Ints]:
        return self._recurrences.instants(self._durations)
