"""The tuning values of the general search. They change its speed, and never what it proves."""

from dataclasses import dataclass


@dataclass(frozen=True)
class BeamParameters:
    """How the beam search shares out its effort. A width is a number of partial sequences."""

    # Up to so many jobs, all sets of jobs fit into one small layer, so one pass is enough.
    few_jobs: int = 9
    # With more jobs, the layers that an exhaustive pass comes back to would fill the memory.
    most_jobs_to_exhaust: int = 400
    # With more jobs, not even the narrowest pass would end in time.
    most_jobs_to_branch: int = 20_000
    # The memory for all the layers of a pass, in numbers of 8 bytes.
    most_cells: int = 2**26
    # Parents times jobs that are expanded together. So many stay in the processor's cache.
    cells_at_once: int = 2**16

    # The first pass's width for a sum of costs. For a maximum it is 1.
    first_width_for_a_sum: int = 20
    # The factor from one pass's width to the next.
    growth: float = 3
    # For a maximum over many jobs, new weights help as much as more width, so it grows slowly.
    slow_growth: float = 1.5
    most_jobs_for_quick_growth: int = 60
    # Above this width, each pass for a maximum is followed by one that aims near the bound.
    width_for_a_target: int = 20
    # Above this width, a pass with few full layers shows that the exhaustive one is within reach.
    width_to_expect_a_proof: int = 4_000

    # As multiples of the width: how many children are evaluated, and tested for dominance.
    room_for_children: int = 8
    room_for_dominance: int = 4
    # Against how many of the best sequences with the same open jobs each other one is tested.
    dominance_rounds: int = 12

    # The beam score of a maximum is the idle time, plus these multiples of the bound and of the
    # unusual jobs that are still open. Successive passes take the pairs in turn.
    score_weights: tuple[tuple[float, float], ...] = (
        (3, 0.3),
        (10, 1),
        (0, 0.15),
        (10, 0.5),
        (3, 2),
    )
    # The beam score of a sum lies between its highest bound (0) and the mean of its bounds (1).
    shares_of_the_mean: tuple[float, ...] = (0, 0.4)
    # A sum's score adds this multiple of the idle time, which is just enough to break ties.
    weight_of_idle_time: float = 1e-3

    # The counted work on the makespan among equally good sequences: about half a second.
    work_on_a_tie: int = 2 * 10**7
    # For the makespan, this share of the time first goes to the same jobs in the paper's cell.
    share_for_the_unlimited_cell: float = 0.3


@dataclass(frozen=True)
class BoundParameters:
    """When the dearer bounds are worth their time, and how finely they are worked out."""

    # The Lagrangian bound is used up to so many jobs.
    most_jobs_for_multipliers: int = 400
    # Its multipliers are tuned before the first pass, and again at this width, for so many rounds.
    tuning_rounds: tuple[int, ...] = (50, 200)
    width_to_tune_again: int = 200
    # Time is cut into so many periods for each job, and each period has a multiplier.
    periods_a_job: int = 3
    # The smoothing in the first and the last round, as a share of the cost of one job's delay.
    temperatures: tuple[float, float] = (1, 0.01)
    momentum: float = 0.9
    # The size of the bound's table for one machine, in instants times jobs.
    most_table_cells: int = 2**17

    # The linear program is solved up to so many jobs, once the beam has this width.
    most_jobs_for_a_program: int = 60
    width_for_a_program: int = 1_000
    # It cannot be stopped and must load SciPy, so it starts only with so many seconds left.
    seconds_for_a_program: float = 2

    # The shortest path through the families' set-ups is exact up to so many families.
    most_families_to_tour: int = 13


BEAM = BeamParameters()
BOUNDS = BoundParameters()
