"""Random moves for a cell with set-ups, where most moves would break up a batch and are useless.

A move exchanges two stretches that are neighbours. It has three joints, so the set-up time that it
adds is known long before the sequence is priced.
"""

import numpy as np

from cellsim.model.jobs.setups import NO_JOB
from cellsim.model.scenario import Scenario
from cellsim.model.time.clock import Floats, Ints
from cellsim.optimizers.search.random_moves import positions_after

_DRAWN_FOR_EACH_KEPT = 12
_SHARE_OF_WHOLE_BATCHES = 0.4
_NOISE = 0.25  # of the mean set-up


class BatchMoves:
    """Moves of whole batches and of a few jobs, of which those that add least set-up are kept."""

    def __init__(self, scenario: Scenario, rng: "np.random.Generator") -> None:
        self._setups = list(scenario.book.setups.values())
        self._time_step = scenario.time_step
        self._rng = rng

    def mean_setup(self, order: Ints) -> float:
        """The mean of the set-ups that a sequence has, in time steps."""
        times = self._between(np.append(NO_JOB, order[:-1]), order)
        return float(times.sum() / max(1, np.count_nonzero(times)))

    def positions(self, order: Ints, moves: int) -> Ints:
        """A column of positions for each move."""
        rng = self._rng
        family = self._setups[0].family[order]
        joints = np.flatnonzero(np.diff(family, prepend=-1, append=-1))
        drawn = _DRAWN_FOR_EACH_KEPT * moves
        of_batches = rng.choice(joints, (3, drawn))
        near = rng.integers(len(order), size=drawn)
        steps = rng.geometric(0.45, (2, drawn)) * rng.choice([-1, 1], drawn)
        is_far = rng.random(drawn) < 0.5
        third = np.where(is_far, rng.integers(len(order) + 1, size=drawn), near + steps.sum(axis=0))
        of_jobs = np.clip([near, near + steps[0], third], 0, len(order))
        whole = round(_SHARE_OF_WHOLE_BATCHES * moves)
        kept = (
            self._cheapest(order, of_batches, whole),
            self._cheapest(order, of_jobs, moves - whole),
        )
        return positions_after(np.hstack(kept)[[0, 1, 1, 2]], len(order)).T

    def _cheapest(self, order: Ints, cuts: Ints, count: int) -> Ints:
        """So many of the moves, each as where its two stretches begin and where the second ends."""
        cuts = np.sort(cuts, axis=0)
        padded = np.append(order, NO_JOB)
        left = padded[cuts - 1]
        right = padded[cuts]
        added = (self._between(left, np.roll(right, -1, axis=0)) - self._between(left, right)).sum(
            0
        )
        added[(np.diff(cuts, axis=0) == 0).any(axis=0)] = np.inf
        noise = (_NOISE * self.mean_setup(order) + 0.01) * self._rng.gumbel(size=len(added))
        return cuts[:, np.argsort(added - noise, kind="stable")[:count]]

    def _between(self, previous: Ints, jobs: Ints) -> Floats:
        """The machines' mean set-up; there is none after the last job."""
        times = np.mean([each.between(previous, jobs) for each in self._setups], axis=0)
        return np.where(jobs == NO_JOB, 0, times / self._time_step)
