"""The tuning values of the searches for the paper's cell. None changes what they prove."""

from dataclasses import dataclass


@dataclass(frozen=True)
class ExactParameters:
    """How the exact search spends its effort."""

    # Up to so many jobs, trying every order is quicker than starting a search.
    few_jobs: int = 8
    # The most partial sequences times jobs in one layer.
    most_layer_cells: int = 2**20
    # So many of those cells are worked on together, since they fit the processor's cache.
    cells_at_once: int = 2**15
    # The factor from one probe's effort to the next.
    growth: int = 3
    # The beam score is the size of the open jobs, plus these multiples of the highest P and Q so
    # far, and of the bound. Successive probes take the pairs in turn.
    score_weights: tuple[tuple[int, int], ...] = ((30, 0), (10, 10), (100, 0), (5, 30))


@dataclass(frozen=True)
class GreedyParameters:
    """How iterated greedy moves."""

    # Building a sequence by insertion takes quadratic time. With more jobs it would never finish.
    most_jobs_to_build: int = 5_000
    # Each round takes out between two jobs and so many.
    most_jobs_removed: int = 6
    # The local search ends after so many moves in a row that gain nothing.
    idle_moves: int = 12
    # The chance that it moves a job from anywhere, and not from a corner of the critical path.
    chance_of_any_job: float = 0.7
    # The chance to go on from a worse sequence. Half as often, it goes back to the best one.
    chance_to_keep_worse: float = 0.1


EXACT = ExactParameters()
GREEDY = GreedyParameters()
