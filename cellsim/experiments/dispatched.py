"""Replications under a user's own rule. It may look at the cell, so each is run in SimPy."""

import numpy as np

from cellsim.analysis.sample import figures_of
from cellsim.experiments.run import simulated
from cellsim.experiments.sequencing import Solution
from cellsim.model.dispatch import FIFO
from cellsim.model.time.clock import Floats, to_unit_array
from cellsim.stochastic.batches import FINISHES, figures_for, finishes_kept

_PARTS_IN_A_BATCH = 2_000
_PARTS_AS_COSTLY_AS_A_RUN = 100


def has_one_order(solution: Solution) -> bool:
    """Whether every replication takes the jobs in the solution's order."""
    rule = solution.rule
    if rule is None:
        return True
    if not rule.is_built_in or rule.reads_the_clock:
        return False
    # The others see only who is waiting, and who went last.
    return rule.name == FIFO.name or not solution.scenario.book.has_releases


class DispatchedReplicator:
    """Does for a rule what ``Replicator`` does for a fixed order."""

    def __init__(self, solution: Solution, seed: int, solutions: int) -> None:
        scenario = solution.scenario
        self._solution = solution
        self._seed = seed
        self._finishes_kept = finishes_kept(scenario, solutions)
        self.figures = figures_for(scenario)
        work = scenario.book.part_count + _PARTS_AS_COSTLY_AS_A_RUN
        self.batch_size = max(1, _PARTS_IN_A_BATCH // work)

    def measure(self, numbers: range) -> dict[str, Floats]:
        """Each figure for these replications. The finishes list the jobs as the solution does."""
        rows = []
        finishes = []
        for number in numbers:
            run = simulated(self._solution, self._seed, number)
            if not run.validation.ok:
                raise RuntimeError(
                    f"Replication {number} is not valid. This is a fault in cellsim."
                )
            rows.append(list(figures_of(run, self.figures).values()))
            if number <= self._finishes_kept:
                by_job = run.jobs.finish[np.argsort(run.solution.order)]
                finishes.append(to_unit_array(by_job[self._solution.order]))
        figures = dict(zip(self.figures, np.transpose(rows), strict=True))
        return figures | {FINISHES: np.transpose(finishes)}
