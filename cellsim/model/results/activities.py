"""What happened on each stage of a route. Every picture is drawn from this."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from cellsim.model.stage import Kind, Route, Stage
from cellsim.model.time.clock import Floats, Ints

# The kinds of activity that cellsim knows. A log may have others.
WORK = "work"
TRAVEL = "travel"
SETUP = "set-up"
BLOCKED = "blocked"
EMPTY = "empty"  # a vehicle's trip without a job
WAIT = "wait"
OFF_SHIFT = "off shift"
DOWN = "down"
REPAIR = "repair"
# Any other activity pauses during these. If two of them meet, the first is shown.
STOPS = (OFF_SHIFT, DOWN, REPAIR)
KNOWN_KINDS = (WORK, TRAVEL, SETUP, BLOCKED, EMPTY, WAIT, *STOPS)

NOBODY = -1  # in place of a part


class Track(NamedTuple):
    """Activities of one kind in one place, in the order of their starts.

    ``parts`` has the part that is there meanwhile, or ``NOBODY``. Times are in the user's unit.
    """

    parts: Ints
    start: Floats
    end: Floats

    @classmethod
    def of_nobody(cls, start: Floats, end: Floats) -> "Track":
        """Activities in which the place holds no part."""
        return cls(np.full(len(start), NOBODY), start, end)

    def rows(self, which: np.ndarray) -> "Track":
        """Some of the activities, by a mask or by their indices."""
        return Track(self.parts[which], self.start[which], self.end[which])

    def taking_time(self) -> "Track":
        """The activities that last longer than an instant."""
        return self.rows(self.end > self.start)

    def time_until(self, moments: Floats, weights: Floats | None = None) -> Floats:
        """For each moment, the time that all the activities together have lasted by then."""
        if weights is None:
            weights = np.ones(len(self.start))

        def since(instants: Floats) -> Floats:
            order = np.argsort(instants, kind="stable")
            passed = instants[order].searchsorted(moments)
            count = np.append(0, np.cumsum(weights[order]))[passed]
            total = np.append(0, np.cumsum((weights * instants)[order]))[passed]
            return np.asarray(count * moments - total)

        return since(self.start) - since(self.end)

    def levels(self) -> tuple[Floats, Ints]:
        """Each moment at which the number of activities under way may change, and that number."""
        changes = np.unique(np.concatenate([self.start, self.end]))
        begun = np.sort(self.start).searchsorted(changes, side="right")
        return changes, begun - np.sort(self.end).searchsorted(changes, side="right")

    def merged(self) -> "Track":
        """The stretches of time in which any of the activities is under way."""
        changes, levels = self.levels()
        is_under_way = np.append(False, levels > 0)
        edges = changes[is_under_way[1:] != is_under_way[:-1]]
        return Track.of_nobody(edges[::2], edges[1::2])


NOTHING = Track.of_nobody(np.empty(0), np.empty(0))


def joined(*tracks: Track) -> Track:
    """The activities of several tracks as one."""
    filled = [track for track in tracks if len(track.start)]
    if len(filled) < 2:
        return next(iter(filled), NOTHING)
    together = Track(*map(np.concatenate, zip(*filled, strict=True)))
    return together.rows(np.lexsort([together.end, together.start]))


@dataclass(frozen=True, eq=False)
class Lane:
    """One unit of a stage, with a track for each kind of activity that it has."""

    stage: Stage
    unit: int
    tracks: Mapping[str, Track]

    @property
    def name(self) -> str:
        """What pictures call it."""
        return self.stage.unit_name(self.unit)

    def track(self, kind: str) -> Track:
        """Its activities of one kind, which may be none."""
        return self.tracks.get(kind, NOTHING)

    @cached_property
    def stops(self) -> Track:
        """When it is down for any reason."""
        return joined(*map(self.track, STOPS)).merged()


@dataclass(frozen=True, eq=False)
class Activities:
    """All that the resources did, and all the waits.

    Attributes
    ----------
    lanes, queues
        The units of the route's resources, in order; and the waits in each stage that has a queue.
    jobs, job_of_part
        The jobs' names, and each part's index among them. A job is one part unless it is a lot.
    in_process
        For each part, from its entry to its finish.
    begin, end
        When the clock starts, and when the last part is finished.
    pieces
        How many pieces each part has; None if each has one.
    is_one_way
        Whether the parts follow the route's order.
    unfinished
        The parts that were still under way when a model was stopped.
    """

    route: Route
    lanes: tuple[Lane, ...]
    queues: Mapping[str, Track]
    jobs: tuple[str, ...]
    job_of_part: Ints
    in_process: Track
    begin: float
    end: float
    pieces: Floats | None = None
    is_one_way: bool = True
    unfinished: Sequence[int] = ()

    @cached_property
    def has_lots(self) -> bool:
        """Whether some job has several parts."""
        return bool(np.bincount(self.job_of_part).max(initial=0) > 1)

    @cached_property
    def kinds(self) -> tuple[str, ...]:
        """The kinds of activity on which some unit spends time."""
        tracks = (each for lane in self.lanes for each in lane.tracks.items())
        return tuple(dict.fromkeys(kind for kind, each in tracks if (each.end > each.start).any()))

    @property
    def own_kinds(self) -> list[str]:
        """Those of the kinds that are the user's own, such as charging."""
        return [kind for kind in self.kinds if kind not in KNOWN_KINDS]

    @property
    def queues_to_show(self) -> list[str]:
        """The buffers that have places, and the resources for which a job had to wait."""

        def is_shown(stage: Stage) -> bool:
            if stage.kind is Kind.BUFFER:
                return stage.places != 0
            return stage.kind is not Kind.STATION and len(self.queues[stage.name].start) > 0

        return [stage for stage in self.queues if is_shown(self.route[stage])]

    def lanes_of(self, stage: str) -> list[Lane]:
        """The units of one stage."""
        return [lane for lane in self.lanes if lane.stage.name == stage]
