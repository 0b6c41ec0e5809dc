"""What is where at one instant, once everything that happens at that instant has happened."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise

from cellsim.model.timetable import Timetable

PLACES = ("loading", "Ma", "Ba", "AGV", "Bb", "Mb", "unloading")
_MOVES_ON = ("S_a", "D_a", "T_a", "U", "S_b", "F_b")
_WORK = {"Ma": ("S_a", "F_a"), "AGV": ("T_a", "T_b"), "Mb": ("S_b", "F_b")}


@dataclass(frozen=True)
class Floor:
    """The state of the cell.

    Attributes
    ----------
    positions
        For each place, the positions in the sequence of the jobs that are there.
    progress
        How much of its present job each of Ma, the AGV and Mb has done, from 0 to 1.
    agv_at, agv_state
        From 0 at Ba to 1 at Bb; and what it is doing, in words.
    """

    positions: Mapping[str, range]
    progress: Mapping[str, float]
    agv_at: float
    agv_state: str


def floor_at(timetable: Timetable, ticks: int) -> Floor:
    """Jobs never overtake, so each place holds a run of positions that bisection finds."""
    at = timetable.ticks

    def passed(instant: str) -> int:
        return int(at[instant].searchsorted(ticks, side="right"))

    def done(start: str, end: str, position: int) -> float:
        began = int(at[start][position])
        return (ticks - began) / (int(at[end][position]) - began)

    edges = pairwise([len(timetable), *map(passed, _MOVES_ON), 0])
    positions = {place: range(low, high) for place, (high, low) in zip(PLACES, edges, strict=True)}
    progress = {
        place: done(*instants, positions[place][0]) if positions[place] else 0.0
        for place, instants in _WORK.items()
    }
    if positions["AGV"]:
        return Floor(positions, progress, progress["AGV"], "loaded")
    if passed("R") < passed("U"):
        return Floor(positions, progress, 1 - done("U", "R", passed("R")), "returning empty")
    return Floor(positions, progress, 0.0, "waiting")
