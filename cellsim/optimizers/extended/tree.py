"""Builds sequences from the front: exhaustively with bounds, or as a beam."""

from dataclasses import dataclass
from itertools import count

import numpy as np
from numpy.typing import NDArray

from cellsim.model.clock import Ints
from cellsim.model.features import DOWNTIME
from cellsim.optimizers.incumbent import Incumbent, Search
from cellsim.optimizers.paper.exact_search import EXHAUSTED
from cellsim.optimizers.pricing import Pricing
from cellsim.rules.many_runs import State, some_runs
from cellsim.theory.bounds import least_gaps

_CHUNK_CELLS = 2**18
_MAX_BEAM_CELLS = 2**20
_CALL_COST = 4_000
# How much a rise in the bound, and an awkward job left for later, weigh against idle time.
_RANKING_WEIGHTS = ((3, 0.3), (10, 1.0), (0, 0.15), (10, 0.5), (3, 2.0))

Mask = NDArray[np.bool_]


@dataclass(frozen=True)
class Children:
    """Each way to add a job to a partial sequence, with a bound from each resource."""

    parents: Ints
    jobs: Ints
    state: State
    bounds: Ints


class Branching:
    """Extends partial sequences by every open job."""

    def __init__(self, pricing: Pricing) -> None:
        self.pricing = pricing
        self._by_pb = np.argsort(pricing.times.pb, kind="stable")
        self._gaps = least_gaps(pricing.scenario)
        if DOWNTIME in pricing.scenario.features:
            # Waits for the vehicle are no work, and would pass through a window unharmed.
            self._gaps = pricing.times.pa, pricing.times.pb

    def children(self, state: State, open_jobs: Mask, position: int) -> Children:
        """Extend each partial sequence: a row of ``open_jobs``, with ``position`` jobs so far."""
        times = self.pricing.times
        parents, jobs = open_jobs.nonzero()
        state = some_runs(state, parents)
        at = self.pricing.stepper.step(state, self.pricing.durations(jobs))
        left = len(times) - position - 1
        if not left:
            return Children(parents, jobs, state, np.tile(at["F_b"], (3, 1)))

        def sum_of_the_rest(values: Ints) -> Ints:
            sums: Ints = np.einsum("rj,j->r", open_jobs, values)[parents] - values[jobs]
            return sums

        # No job ends sooner, or saves more of its gap by being last, than the shortest on Mb.
        open_by_pb = open_jobs[:, self._by_pb].nonzero()[1].reshape(-1, left + 1)
        shortest, second_shortest = self._by_pb[open_by_pb[:, :2]][parents].T
        last = np.where(shortest == jobs, second_shortest, shortest)

        on_ma, on_agv, on_mb = (clock.after for clock in self.pricing.stepper.clocks.values())
        gap_a, gap_b = self._gaps
        vehicles = self.pricing.scenario.agv_count
        driving = (left - 1) // vehicles * times.t_rnd + times.t_ab
        arrival_by_ma = on_agv(on_ma(at["D_a"], sum_of_the_rest(gap_a)), times.t_ab)
        arrival_by_agv = on_agv(state["R"][-vehicles], driving)
        bounds = [
            on_mb(arrival_by_ma, times.pb[last]),
            on_mb(arrival_by_agv, times.pb[last]),
            on_mb(at["F_b"], sum_of_the_rest(gap_b) - gap_b[last] + times.pb[last]),
        ]
        return Children(parents, jobs, state, np.array(bounds))


def branch_and_bound(incumbent: Incumbent[Pricing]) -> Search:
    """Depth first over chunks of partial sequences. When it ends, the best one is proved."""
    stepper = incumbent.form.stepper
    jobs = len(incumbent.form)
    branching = Branching(incumbent.form)
    chunk = max(1, _CHUNK_CELLS // (jobs * (jobs + stepper.state_size)))
    stack = [(stepper.empty(1), np.empty((1, 0), dtype=np.int32))]
    while stack:
        state, fixed = stack.pop()
        if len(fixed) > chunk:
            stack.append((some_runs(state, slice(chunk, None)), fixed[chunk:]))
            fixed = fixed[:chunk]
        open_jobs = np.ones((len(fixed), jobs), dtype=np.bool_)
        np.put_along_axis(open_jobs, fixed, False, axis=1)
        children = branching.children(state, open_jobs, fixed.shape[1])
        bounds = children.bounds.max(axis=0)
        kept = np.flatnonzero(bounds < incumbent.best.value)
        kept = kept[np.argsort(bounds[kept])]
        added = children.jobs[kept].astype(np.int32)
        longer = np.column_stack([fixed[children.parents[kept]], added])
        if len(kept) and longer.shape[1] == jobs:
            incumbent.offer(longer[0].astype(np.int64))
        elif len(kept):
            stack.append((some_runs(children.state, kept), longer))
        yield _CALL_COST + 3 * len(bounds)
    incumbent.raise_bound(incumbent.best.value, EXHAUSTED)


def beams(incumbent: Incumbent[Pricing]) -> Search:
    """Ever wider beam searches, each with other weights. They find sequences and prove nothing."""
    branching = Branching(incumbent.form)
    widest = _MAX_BEAM_CELLS // (len(incumbent.form) * incumbent.form.stepper.state_size)
    for attempt in count():
        width = max(1, min(round(1.5 ** min(attempt, 40)), widest))
        yield from _beam(incumbent, branching, width, attempt)


def _beam(incumbent: Incumbent[Pricing], branching: Branching, width: int, attempt: int) -> Search:
    jobs = len(incumbent.form)
    totals = incumbent.form.times.pa + incumbent.form.times.pb
    weight_of_bound, weight_of_awkward = _RANKING_WEIGHTS[attempt % len(_RANKING_WEIGHTS)]
    noise = 1 + np.random.default_rng(attempt).random(jobs) / 5
    # Jobs far from the mean are awkward to fit in late, so placing one earns a reward.
    reward = weight_of_awkward * np.abs(totals - totals.mean()) * noise
    state = incumbent.form.stepper.empty(1)
    open_jobs = np.ones((1, jobs), dtype=np.bool_)
    earned = np.zeros(1)
    layers = []
    for position in range(jobs):
        children = branching.children(state, open_jobs, position)
        bounds = np.maximum(children.bounds.max(axis=0), incumbent.lower_bound.value)
        gains = earned[children.parents] + reward[children.jobs]
        scores = children.bounds.sum(axis=0) + float(weight_of_bound) * bounds - gains
        kept = _best_distinct(bounds if position == jobs - 1 else scores, gains, width)
        state = some_runs(children.state, kept)
        earned = gains[kept]
        open_jobs = open_jobs[children.parents[kept]]
        open_jobs[np.arange(len(kept)), children.jobs[kept]] = False
        layers.append((children.parents[kept], children.jobs[kept]))
        yield _CALL_COST + 3 * len(bounds)
    backwards = []
    row = 0
    for parents, added in reversed(layers):
        backwards.append(added[row])
        row = parents[row]
    incumbent.offer(np.array(backwards[::-1]))


def _best_distinct(scores: NDArray[np.number], gains: NDArray[np.float64], width: int) -> Ints:
    """The lowest scores, one for each set of jobs. Equal gains stand for equal sets."""
    near = np.argpartition(scores, min(4 * width, len(scores) - 1))[: 4 * width]
    near = near[np.argsort(scores[near], kind="stable")]
    _, firsts = np.unique(gains[near].round(), return_index=True)
    return near[np.sort(firsts)[:width]]
