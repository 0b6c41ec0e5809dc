"""Builds sequences from the front: exhaustively with bounds, or as a beam."""

from dataclasses import dataclass
from itertools import count

import numpy as np
from numpy.typing import NDArray

from cellsim.model.clock import Ints
from cellsim.model.features import DOWNTIME
from cellsim.optimizers.extended.pricing import Pricing
from cellsim.optimizers.incumbent import Incumbent, Search
from cellsim.optimizers.paper.exact_search import EXHAUSTED
from cellsim.rules.many_runs import MA_FREE, MB_FREE
from cellsim.theory.bounds import least_gaps

_CHUNK_CELLS, _MAX_BEAM_CELLS = 2**18, 2**20
_CALL_COST = 4_000
# What a rise in the bound, and an awkward job left for later, count against idle time.
_RANKING_WEIGHTS = ((3, 0.3), (10, 1.0), (0, 0.15), (10, 0.5), (3, 2.0))


@dataclass(frozen=True)
class Children:
    """Ways to add one job, with a bound on the makespan from each of the three resources."""

    rows: Ints
    jobs: Ints
    state: Ints
    bounds: Ints


class Branching:
    """Extends partial sequences by every open job."""

    def __init__(self, cell: Pricing) -> None:
        self.cell, times = cell, cell.times
        # Waits for the vehicle are no work, and would pass through a downtime window unharmed.
        plain = DOWNTIME in cell.scenario.features
        self._gap_a, self._gap_b = (times.pa, times.pb) if plain else least_gaps(cell.scenario)
        self._by_pb = np.argsort(times.pb, kind="stable")

    def children(self, state: Ints, open_jobs: NDArray[np.bool_], position: int) -> Children:
        """All of them."""
        cell, times = self.cell, self.cell.times
        rows, jobs = open_jobs.nonzero()
        state, left = state.take(rows, axis=1), len(times) - position - 1
        cell.advance(state, position, times.pa[jobs], times.pb[jobs])
        if not left:
            return Children(rows, jobs, state, state[[MB_FREE] * 3])

        def rest(values: Ints) -> Ints:
            sums: Ints = np.einsum("rj,j->r", open_jobs, values)[rows] - values[jobs]
            return sums

        shortest = self._by_pb[open_jobs[:, self._by_pb].nonzero()[1].reshape(-1, left + 1)[:, :2]]
        # No job ends sooner, or saves more of its gap by being last, than the shortest on Mb.
        last = np.where(shortest[rows, 0] == jobs, shortest[rows, 1], shortest[rows, 0])
        trips = (left - 1) // cell.scenario.agv_count * times.t_rnd + times.t_ab
        arrivals = (
            cell.on_agv(cell.on_ma(state[MA_FREE], rest(self._gap_a)), times.t_ab),
            cell.on_agv(state[cell.vehicle_row(position + 1)], trips),
        )
        on_mb = rest(self._gap_b) - self._gap_b[last] + times.pb[last]
        bounds = [cell.on_mb(arrival, times.pb[last]) for arrival in arrivals]
        return Children(rows, jobs, state, np.array([*bounds, cell.on_mb(state[MB_FREE], on_mb)]))


def _without(open_jobs: NDArray[np.bool_], children: Children, kept: Ints) -> NDArray[np.bool_]:
    remaining = open_jobs[children.rows[kept]]
    remaining[np.arange(len(kept)), children.jobs[kept]] = False
    return remaining


def branch_and_bound(incumbent: Incumbent[Pricing]) -> Search:
    """Depth first over chunks of partial sequences. When it ends, the best one is proved."""
    cell, jobs = incumbent.form, len(incumbent.form)
    branching, chunk = Branching(cell), max(1, _CHUNK_CELLS // (jobs * (jobs + cell.state_rows)))
    stack = [(cell.empty(1), np.empty((1, 0), dtype=np.int32))]
    while stack:
        state, fixed = stack.pop()
        if len(fixed) > chunk:
            stack.append((state[:, chunk:], fixed[chunk:]))
            state, fixed = state[:, :chunk], fixed[:chunk]
        open_jobs = np.ones((len(fixed), jobs), dtype=np.bool_)
        np.put_along_axis(open_jobs, fixed, False, axis=1)
        children = branching.children(state, open_jobs, fixed.shape[1])
        bounds = children.bounds.max(axis=0)
        kept = np.flatnonzero(bounds < incumbent.best.value)
        kept = kept[np.argsort(bounds[kept])]
        longer = np.column_stack([fixed[children.rows[kept]], children.jobs[kept].astype(np.int32)])
        if len(kept) and longer.shape[1] == jobs:
            incumbent.offer(longer[0].astype(np.int64))
        elif len(kept):
            stack.append((children.state[:, kept], longer))
        yield _CALL_COST + 3 * len(bounds)
    incumbent.raise_bound(incumbent.best.value, EXHAUSTED)


def beams(incumbent: Incumbent[Pricing]) -> Search:
    """Ever wider beams, each with another ranking. They find sequences and prove nothing."""
    cell, jobs = incumbent.form, len(incumbent.form)
    branching, (pa, pb) = Branching(cell), (cell.times.pa, cell.times.pb)
    awkwardness = np.abs(pa + pb - (pa + pb).mean())
    for attempt in count():
        rng = np.random.default_rng(attempt)
        width = max(
            1, min(round(1.5 ** min(attempt, 40)), _MAX_BEAM_CELLS // (jobs * cell.state_rows))
        )
        weight_of_bound, weight_of_awkward = _RANKING_WEIGHTS[attempt % len(_RANKING_WEIGHTS)]
        relief = weight_of_awkward * awkwardness * (1 + rng.random(jobs) / 5)
        state, open_jobs, path = cell.empty(1), np.ones((1, jobs), dtype=np.bool_), []
        relieved = np.zeros(1)
        for position in range(jobs):
            children = branching.children(state, open_jobs, position)
            bounds = np.maximum(children.bounds.max(axis=0), incumbent.lower_bound.value)
            gains = relieved[children.rows] + relief[children.jobs]
            scores = children.bounds.sum(axis=0) + float(weight_of_bound) * bounds - gains
            kept = _best_distinct(bounds if position == jobs - 1 else scores, gains, width)
            state, relieved = children.state[:, kept], gains[kept]
            open_jobs = _without(open_jobs, children, kept)
            path.append((children.rows[kept], children.jobs[kept]))
            yield _CALL_COST + 3 * len(bounds)
        order, row = [], 0
        for rows, added in reversed(path):
            order.append(added[row])
            row = rows[row]
        incumbent.offer(np.array(order[::-1]))


def _best_distinct(scores: NDArray[np.number], gains: NDArray[np.float64], width: int) -> Ints:
    """The lowest scores, one for each set of jobs. Equal gains stand for equal sets."""
    near = np.argpartition(scores, min(4 * width, len(scores) - 1))[: 4 * width]
    near = near[np.argsort(scores[near], kind="stable")]
    _, firsts = np.unique(gains[near].round(), return_index=True)
    return near[np.sort(firsts)[:width]]
