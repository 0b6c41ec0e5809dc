"""Dominance: drops a partial sequence if another is as good for every way to go on.

This is the test by which dynamic programming over sets of jobs keeps its states few. Testing every
pair would take too long, so each sequence is held only against the best few with its open jobs.
"""

from typing import NamedTuple

import numpy as np

from cellsim.model.costs import Costs
from cellsim.model.scenario import Scenario
from cellsim.model.time.clock import Floats, Ints
from cellsim.optimizers.general import validity
from cellsim.optimizers.general.beam.layer import Layer, Mask, Words, as_mask
from cellsim.optimizers.general.parameters import BEAM

_GOLDEN_RATIO = np.uint64(0x9E3779B97F4A7C15)
_BITS_OF_THE_SCORE = 12


class Dominance(NamedTuple):
    """One sequence beats another with the same open jobs and last families if it is no later and
    costs no more.

    Attributes
    ----------
    family
        A number for each job's family; None if there are no set-ups.
    cost_of_delay
        By job, the most that it costs to be a tick later. With this, a sequence that is later still
        wins if it is cheaper by that much for each open job.
    delay_always_costs
        Whether it is exactly that much, so that a sequence that is earlier may also be dearer.
    """

    family: Ints | None
    cost_of_delay: Floats | None = None
    delay_always_costs: bool = False

    @classmethod
    def of(cls, scenario: Scenario, costs: Costs) -> "Dominance | None":
        """The strongest test that is proved for a scenario and its objective, if any is."""
        if not validity.NO_LATER.holds(scenario, costs.objective):
            return None
        family = scenario.book.family_numbers
        if not validity.LATER_BUT_CHEAPER.holds(scenario, costs.objective):
            return cls(family)
        delay_always_costs = validity.EARLIER_BUT_DEARER.holds(scenario, costs.objective)
        return cls(family, costs.weight / costs.time_step, delay_always_costs)

    def survivors(self, layer: Layer) -> Layer:
        """Hold the best scored sequence of each kind against the others, and then the next."""
        kinds = layer.open_jobs
        if self.family is not None:
            kinds = np.vstack([kinds, self.family[layer.previous].astype(np.uint64)])
        undecided, groups = _grouped(kinds, layer.beam_score)
        kept = []
        for _ in range(BEAM.dominance_rounds):
            leads = np.append(True, groups[1:] != groups[:-1])
            kept.append(undecided[leads])
            others = np.flatnonzero(~leads)
            # Among so many sequences, those before one that are not others are leaders.
            rank_of_leader = others - np.arange(len(others)) - 1
            leaders = kept[-1][rank_of_leader]
            undecided = undecided[others]
            beaten = self._beats(layer, leaders, undecided)
            beaten &= (kinds.take(leaders, axis=1) == kinds.take(undecided, axis=1)).all(axis=0)
            undecided = undecided[~beaten]
            groups = groups[others[~beaten]]
            if not len(undecided):
                break
        return layer[np.concatenate([*kept, undecided])]

    def _beats(self, layer: Layer, ones: Ints, others: Ints) -> Mask:
        delay = (layer.state.take(ones, axis=1) - layer.state.take(others, axis=1)).max(axis=0)
        saving = layer.cost[others] - layer.cost[ones]
        beats: Mask = (delay <= 0) & (saving >= 0)
        if self.cost_of_delay is None:
            return beats
        is_open = as_mask(layer.open_jobs.take(ones, axis=1), len(self.cost_of_delay))
        loss = np.einsum("sj,j->s", is_open, self.cost_of_delay) * delay
        if not self.delay_always_costs:
            loss = np.maximum(loss, 0)
        beats |= saving >= np.ceil(loss - 0.5 + 1e-9 * np.abs(loss))
        return beats


def _grouped(kinds: Words, beam_score: Floats) -> tuple[Ints, Words]:
    """The indices by a hash of their kind and then by their score; and those hashes.

    All three go into one number, which sorts several times faster, and alike on every machine.
    """
    hashes = np.zeros(len(beam_score), dtype=np.uint64)
    for row in kinds:
        hashes = (hashes ^ (hashes >> np.uint64(29)) ^ row) * _GOLDEN_RATIO
    bits_of_index = np.uint64(len(beam_score).bit_length())
    low_bits = bits_of_index + np.uint64(_BITS_OF_THE_SCORE)
    levels = (beam_score - beam_score.min()) * (
        (2**_BITS_OF_THE_SCORE - 1) / (np.ptp(beam_score) or 1)
    )
    keys = hashes >> low_bits << low_bits
    keys |= levels.astype(np.uint64) << bits_of_index
    keys |= np.arange(len(beam_score), dtype=np.uint64)
    keys.sort()
    indices = keys & ((np.uint64(1) << bits_of_index) - np.uint64(1))
    return indices.astype(np.int64), keys >> low_bits
