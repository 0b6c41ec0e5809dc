"""The tuning values of the general search. They change its speed, and never what it proves."""

from dataclasses import dataclass
from typing import NamedTuple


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

    # How it shares the work of a core with the heuristic. With large lots, or a sum of costs over
    # many jobs, it gives little but a bound.
    most_jobs_to_expect_a_proof: int = 100
    share_for_a_proof: float = 3
    share_for_a_bound: float = 0.1
    share_of_the_heuristic: float = 2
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


@dataclass(frozen=True)
class FirstWalkParameters:
    """The walk that comes before the annealing. Released seeds rest on these values."""

    most_jobs: int = 400
    steps_a_round: int = 60
    moves_a_step: int = 256
    # A round starts at a random temperature up to this multiple of the mean job's time.
    hottest: float = 0.04
    cost_of_a_step_for_six_jobs: int = 656
    # After a fruitless round, a step costs more by this factor over the number of jobs.
    impatience: int = 30


class MoveParameters(NamedTuple):
    """How the annealing draws and evaluates its moves. Compiled code can read a named tuple."""

    # The odds that a move takes a few jobs in a row, or a batch of one family, and not one job.
    few_jobs: float = 0.1
    batch: float = 0.35
    # The odds that it swaps them with others; and if not, that it puts them beside their family.
    swap: float = 0.45
    to_its_family: float = 0.4
    # It goes at most so many places, or with these odds anywhere in its window.
    reach: int = 12
    far: float = 0.3
    # A window has from so many positions to twice as many, or with these odds all of them.
    window: int = 35
    whole_sequence: float = 0.35
    # The work in a window, for each of its positions.
    effort: int = 40
    # So many positions behind a window are still evaluated exactly.
    margin: int = 20
    # After a move is kept, the gradients are renewed within this multiple of what that costs.
    staleness: int = 6


@dataclass(frozen=True)
class AnnealingParameters:
    """How long and how hot the annealing runs. A time is a multiple of the mean job's time."""

    # With more jobs, a cooling would have too few moves for each.
    most_jobs: int = 20_000
    # It waits for this much of its work, divided by the number of jobs, before it loads Numba.
    head_start: int = 4 * 10**8
    # That may take at most this share of the time limit.
    head_start_share: float = 0.2
    # With more parts in lots, NumPy may be slow to time even the first sequences.
    most_parts_without_numba: int = 3_000

    # The first cooling adds so many jobs for each job, and each next one so many times more.
    first_cooling: int = 3_000
    growth: int = 4
    # The longest adds so many jobs for each pair of jobs.
    longest_cooling: int = 10_000
    # On its own, the annealing ends after so many coolings in a row that found nothing better.
    patience: int = 4
    # A cooling that would need more than this share of the time that is left takes all of it.
    share_of_a_cooling: float = 0.15
    # It ends a little early, so that its coldest part is never cut off.
    time_share: float = 0.95
    # The most work between two looks at the clock: about a fortieth of a second.
    longest_stint: int = 500_000
    # So many compiled sums take as long as a unit of work, and plain Python takes so much longer.
    sums_a_unit_of_work: int = 80
    slowness_of_python: int = 200
    # The size of the matrices for whole jobs, in numbers of 8 bytes.
    most_matrix_cells: int = 2**22

    # What a unit of the makespan costs beside the objective, where a mean job's delay costs 1.
    haste: float = 0.01
    # What a unit of time past a deadline costs, where the weightiest job's delay costs 1.
    overrun: float = 1_000
    # For the largest lateness, jobs are charged from so far below the best value.
    aim_below_the_best: float = 0.5
    # A job that is counted as late costs more and more over this time around its due date.
    ramp: float = 20
    # This share of that time lies before the date.
    ramp_before_the_date: float = 0.1
    # It costs this much more as it passes the date itself.
    jump: float = 4


class Schedule(NamedTuple):
    """The first and the last temperature of a cooling, in mean jobs' times, and its moves."""

    hot: float
    cold: float
    moves: MoveParameters = MoveParameters()


BEAM = BeamParameters()
SCHEDULES = {
    "makespan": Schedule(0.15, 0.002, MoveParameters(few_jobs=0.25, whole_sequence=0.9)),
    "lead-time": Schedule(4, 0.02),
    "max-lateness": Schedule(0.25, 0.01),
    "tardiness": Schedule(1, 0.03),
    "late-jobs": Schedule(1, 0.1, MoveParameters(whole_sequence=0.9)),
}
ANNEALING = AnnealingParameters()
FIRST_WALK = FirstWalkParameters()
BOUNDS = BoundParameters()
