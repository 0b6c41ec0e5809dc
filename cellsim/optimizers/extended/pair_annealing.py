"""Annealing on a rough model, in which a job's time depends only on the job before it.

A cell with small buffers forgets its past within a lot. The model is then nearly exact, and some
twenty times quicker, since it needs no step for each position.
"""

import numpy as np

from cellsim.model.clock import Floats, Ints
from cellsim.model.features import DOWNTIME
from cellsim.model.setups import NO_JOB
from cellsim.optimizers.extended.annealing import cost_of_holding_up
from cellsim.optimizers.incumbent import Steps
from cellsim.optimizers.pricing import Pricing
from cellsim.optimizers.random_moves import exchanges_of_stretches

MAX_JOBS = 200

_PASTS = 4  # each pair is timed after so many other jobs
_LARGEST_ERROR = 0.08  # in a job's time, as a share of the mean
_MOVES_KEPT = 2**14
_MOVES_SCREENED = 768
_MOVES_PRICED = 80
_ROUNDS_A_JOB = 40
_HOTTEST = 0.4  # of what it costs to hold up the cell by a mean job
_COOLING = 0.06


class PairModel:
    """Tables by the job before, with a last row for none, and the job. Times count the grain."""

    def __init__(self, pricing: Pricing, rng: "np.random.Generator") -> None:
        self.pricing = pricing
        scenario = pricing.scenario
        count = len(scenario)
        plain = Pricing(scenario.without(frozenset({DOWNTIME})).replace(release=None))
        before, jobs = np.divmod(np.arange(count**2), count)
        pasts = rng.integers(count, size=(_PASTS, count))[:, before]
        gaps = [
            np.diff(plain.all_finishes(np.array([past, before, jobs])), axis=0)[1] for past in pasts
        ]
        as_the_first = plain.all_finishes(np.arange(count)[None])[0]
        self._gap = np.append(np.mean(gaps, axis=0), as_the_first) / scenario.grain
        stepper = plain.job_stepper
        everyone = np.arange((count + 1) * count)
        before = np.where(everyone < count**2, everyone // count, NO_JOB)
        alone = stepper.step(stepper.stepper.empty(len(everyone)), before, everyone % count)
        self._after_its_release = (alone + scenario.book.release[everyone % count]) / scenario.grain

    def finishes(self, orders: Ints) -> Floats:
        """Roughly when each job is finished. Each sequence is a row."""
        count = orders.shape[1]
        pairs = orders.copy()
        pairs[:, 1:] += orders[:, :-1] * count
        pairs[:, 0] += count**2
        finishes: Floats = np.cumsum(self._gap.take(pairs), axis=1)
        if self.pricing.scenario.book.has_releases:
            waits = self._after_its_release.take(pairs) - finishes
            finishes += np.maximum.accumulate(waits, axis=1)
        return finishes

    def values(self, orders: Ints) -> Floats:
        """Roughly what each row costs."""
        costs = self.pricing.costs
        own = costs.objective.cost(self.finishes(orders) - costs.origin.take(orders))
        if costs.objective.is_a_sum:
            return np.einsum("sj,sj->s", own, costs.weight.take(orders))  # type: ignore[no-any-return]
        return own.max(axis=1)  # type: ignore[no-any-return]

    def is_accurate_for(self, order: Ints) -> bool:
        """Whether the model suits this cell, judged by one sequence."""
        exact = self.pricing.finishes(order) / self.pricing.costs.grain
        errors = np.diff(self.finishes(order[None])[0] - exact)
        return bool(errors.std() <= _LARGEST_ERROR * exact[-1] / len(order))


class PairAnnealing:
    """Draws its moves from a fixed stock, and skips most of those that would add a set-up."""

    def __init__(self, model: PairModel, rng: "np.random.Generator") -> None:
        self._model = model
        self._rng = rng
        count = len(model.pricing)
        self._positions, self._cuts = exchanges_of_stretches(count, _MOVES_KEPT, rng)
        self._positions[0] = np.arange(count)
        # Who comes to stand on either side of each new joint; ``count`` is nobody.
        first, second, third, end = self._cuts
        has_gap = second < third
        self._left = np.array(
            [first - 1, end - 1, np.where(has_gap, third - 1, end - 1), second - 1]
        )
        self._right = np.array([third, np.where(has_gap, second, first), first, end])
        self._setups_allowed = rng.exponential(1.5, _MOVES_KEPT).astype(np.int64)

    def cool(self, order: Ints) -> Steps[Ints]:
        """Cool down once from a random temperature. Returns the best sequence on the way down."""
        rng = self._rng
        hottest = _HOTTEST * cost_of_holding_up(self._model.pricing, order) * rng.uniform(0.4, 1.4)
        rounds = _ROUNDS_A_JOB * len(order)
        best = np.inf, order
        for turn, temperature in enumerate(np.geomspace(hottest, _COOLING * hottest, rounds)):
            moves = np.append(0, self._some_moves(order))
            tried = order.take(self._positions[moves])
            values = self._model.values(tried)
            if turn > rounds // 2 and values[0] < best[0]:
                best = values[0], order
            odds = values - values[0] - temperature * rng.exponential(size=len(moves))
            order = order.copy()
            taken = 0
            # Moves in different parts of the sequence hardly affect each other.
            for choice in np.argsort(odds, kind="stable")[: np.count_nonzero(odds < 0)].tolist():
                first, _, _, end = self._cuts[:, moves[choice]].tolist()
                stretch = (4 << end) - (1 << first)
                if choice and not stretch & taken:
                    taken |= stretch
                    order[first:end] = tried[choice, first:end]
            yield 2_000 + tried.size // 3
        return best[1]

    def _some_moves(self, order: Ints) -> Ints:
        first = int(self._rng.integers(1, _MOVES_KEPT - _MOVES_SCREENED))
        numbers = self._model.pricing.scenario.book.family_numbers
        if numbers is None:
            return np.arange(first, first + _MOVES_PRICED)
        some = slice(first, first + _MOVES_SCREENED)
        family = np.append(numbers[order], -1)
        changes_before = family != np.roll(family, 1)
        changes = (family.take(self._left[:, some]) != family.take(self._right[:, some])).sum(
            axis=0
        )
        added = changes - changes_before.take(self._cuts[:, some]).sum(axis=0)
        return first + np.flatnonzero(added <= self._setups_allowed[some])[:_MOVES_PRICED]
