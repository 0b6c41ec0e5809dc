"""Many replications at once under a built-in dispatch rule, each in the order that it picks."""

import numpy as np

from cellsim.model.dispatch import CellState, Rule, Ticket
from cellsim.model.jobs.itineraries import ITINERARY
from cellsim.model.route import MA
from cellsim.model.scenario import Scenario
from cellsim.model.time.clock import Floats, Ints
from cellsim.rules.activities import IN_THE_CELL
from cellsim.rules.table import RELEASE
from cellsim.stochastic.batches import Replicator, RunningSums

_MOST_DRAWS = 2**21  # of one operation, since a batch holds all of its draws at once
_PICKS_IN_A_BATCH = 2**17  # about half a second


class RuleReplicator(Replicator):
    """``order`` only says in which order the jobs' finishes are listed."""

    def __init__(
        self, scenario: Scenario, order: Ints, rule: Rule, seed: int, solutions: int = 1
    ) -> None:
        super().__init__(scenario, order, seed, solutions)
        self._scenario = scenario
        self._order = order
        self._rule = rule

    @property
    def batch_size(self) -> int:
        most = min(_MOST_DRAWS // self.parts, _PICKS_IN_A_BATCH // len(self._order))
        return max(1, min(super().batch_size, most))

    def measure(self, numbers: range) -> dict[str, Floats]:
        """Each figure for these replications."""
        book = self._scenario.book
        sums = RunningSums(self, numbers)
        drawn = sums.draw(slice(None))
        queues = _Queues(self._scenario, self._rule, len(numbers))
        runs = np.arange(len(numbers))
        place_of = np.argsort(self._order)
        first_part = book.positions_in(self._order)[0][place_of]
        finishes = np.zeros((len(self._order), len(runs)), dtype=np.int64)
        fixed = self._scenario.fixed_jobs
        fixed_parts = book.jobs_in(fixed).tolist()
        for position, job in enumerate(fixed_parts):
            times = {name: each[position] for name, each in (drawn | self.before_parts).items()}
            finishes[place_of[job]] = sums.add_part(position, slice(position, position + 1), times)
        jobs = np.full(len(runs), book.last_on(MA.name, fixed))
        parts, left = np.zeros((2, len(runs)), dtype=np.int64)
        of_a_job = self.before_parts.keys() - {ITINERARY}  # a rule picks only jobs that travel
        nothing = dict.fromkeys([*drawn, *book.setups, RELEASE], 0)
        for position in range(len(fixed_parts), self.parts):
            before = {name: np.zeros(len(runs), dtype=np.int64) for name in of_a_job}
            if len(picking := np.flatnonzero(left == 0)):
                now = sums.peek(nothing)[IN_THE_CELL[0]][picking]
                picked = queues.take(picking, now)
                for name, ticks in book.before_jobs(jobs[picking], picked).items():
                    before[name][picking] = ticks
                jobs[picking] = picked
                parts[picking] = first_part[picked]
                left[picking] = book.parts_for_ma[picked]
            durations = {name: times[parts, runs] for name, times in drawn.items()}
            finish = sums.add_part(position, parts[None].copy(), durations | before)
            finishes[place_of[jobs], runs] = finish
            parts += 1
            left -= 1
        for finish in finishes:
            sums.finish_a_job(finish)
        return sums.figures()


class _Queues:
    """The rule's own queue in each run, so that the rule is not stated a second time."""

    def __init__(self, scenario: Scenario, rule: Rule, runs: int) -> None:
        book = scenario.book
        arriving = np.argsort(book.release, kind="stable")
        arriving = arriving[~np.isin(arriving, scenario.fixed_jobs)]
        self._releases = book.release[arriving]
        columns = arriving.tolist(), self._releases.tolist(), book.due[arriving].tolist()
        self._tickets = list(map(Ticket, range(len(arriving)), *columns))
        self._queues = [rule.new_queue(scenario) for _ in range(runs)]
        self._joined = np.zeros(runs, dtype=np.int64)
        self._taken = np.zeros(runs, dtype=np.int64)

    def take(self, runs: Ints, now: Ints) -> Ints:
        """The next job of these runs. Where none is waiting by now, they wait for one."""
        now = np.maximum(now, self._releases[self._taken[runs]])
        released = self._releases.searchsorted(now, side="right")
        picked = []
        spans = zip(runs.tolist(), self._joined[runs].tolist(), released.tolist(), strict=True)
        for (run, first, end), clock in zip(spans, now.tolist(), strict=True):
            queue = self._queues[run]
            for ticket in self._tickets[first:end]:
                queue.add(ticket)
            picked.append(queue.take(clock, _no_look).row)
        self._joined[runs] = released
        self._taken[runs] += 1
        return np.array(picked)


def _no_look() -> CellState:
    raise RuntimeError("A built-in rule looked at the cell. This is a fault in cellsim.")
