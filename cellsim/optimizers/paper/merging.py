"""Dominance: of the partial sequences that leave the same jobs open, keeps only the best."""

import numpy as np
from numpy.typing import NDArray

from cellsim.model.time.clock import Ints
from cellsim.optimizers.paper.partial_sequences import Ends, Moves, PartialSequences


def undominated(layer: PartialSequences, moves: Moves, ends: Ends) -> Ints:
    """Drops each move whose neighbour, in a sorted list, leaves the same jobs and no worse ends.

    Pairs that lie within one end are not compared: the pruning has held them to the target.
    """
    packed = np.packbits(layer.open_jobs, axis=1)
    rng = np.random.default_rng(0)
    labels = np.frombuffer(rng.bytes(8 * layer.open_jobs.shape[1]), dtype=np.uint64)
    sets = np.einsum("rj,j->r", layer.open_jobs, labels)[moves.rows] - labels[moves.jobs]
    through, *others = ends.pair_sums()
    keys = sets + through.astype(np.uint64)
    order = np.lexsort((others[-1], keys))
    before = order[:-1]
    after = order[1:]
    dominated = keys[before] == keys[after]
    for sums in (through, *others):
        dominated &= sums[before] <= sums[after]
    # The keys only bring candidates together. A proof must not rest on them, so compare the sets.
    suspects = np.flatnonzero(dominated)
    first, second = (_sets_after(packed, moves.picked(each[suspects])) for each in (before, after))
    dominated[suspects] = (first == second).all(axis=1)
    return order[np.concatenate(([True], ~dominated))]


def _sets_after(packed: NDArray[np.uint8], moves: Moves) -> NDArray[np.uint8]:
    sets = packed[moves.rows]
    sets[np.arange(len(sets)), moves.jobs >> 3] ^= (128 >> (moves.jobs & 7)).astype(np.uint8)
    return sets
