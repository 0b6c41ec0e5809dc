"""The tuning values for sampling a flow. Users keep seeds, so a change to any is a break."""

from dataclasses import dataclass


@dataclass(frozen=True)
class GroupSize:
    """How many runs form a group, and how many parts the first makes before others may follow."""

    runs: int
    parts: int


@dataclass(frozen=True)
class SamplingParameters:
    """A bin is a stretch of parts in each run, over which the sums are kept."""

    # In arrival order one step takes a part of every run, so wide groups cost little.
    in_arrival_order: GroupSize = GroupSize(512, 2**21)
    under_a_rule: GroupSize = GroupSize(16, 2**17)
    # The first group chooses its own warm-up and length, which favours short queues. Later groups
    # do not, and so there are at least so many runs.
    fewest_runs: int = 48
    # The parts in a first bin. Without chance it holds whole periods, up to so many parts.
    smallest_bin: int = 16
    longest_period: int = 2_000
    # At these numbers of bins the warm-up is sought. After the last, every two bins become one.
    bins_to_look_at: tuple[int, ...] = (32, 48, 64, 96, 128)
    # With fewer bins there is nothing to report.
    fewest_bins: int = 8
    # The warm-up is at least so many times as long as a queue needs to forget its start.
    relaxations: int = 5
    # The first group goes on until the warm-up is at most this share of it.
    largest_share_of_warm_up: float = 1 / 8
    # With so many jobs waiting, it is tested whether the cell falls behind for good.
    crowd: int = 5_000


SAMPLING = SamplingParameters()
