"""Pairs the events of a trace into activities, and tells what a part does between them."""

from collections import Counter, deque
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from cellsim.analysis.run_activities import spans_drawn
from cellsim.messages.errors import InputError, shorten
from cellsim.model.results.activities import BLOCKED, DOWN, EMPTY, SETUP, STOPS, TRAVEL, WAIT, WORK
from cellsim.model.results.log_rows import (
    ARRIVAL,
    DEPARTURE,
    DONE,
    EVENTS_OF_KIND,
    MOMENTS,
    LogEvent,
    LogRow,
    PartKey,
    kind_named,
)
from cellsim.model.stage import Stage

_OPENS = {opening: kind for kind, (opening, _) in EVENTS_OF_KIND.items()}
_OPENS |= dict.fromkeys(["begin", "started", "resume", "resumed"], WORK) | {"down": DOWN}
_CLOSES = {closing: kind for kind, (_, closing) in EVENTS_OF_KIND.items()}
_CLOSES |= dict.fromkeys(["end", "stop", "complete", "completed", "finished", "done"], WORK)
_CLOSES |= dict.fromkeys(["pause", "paused", "suspend"], WORK) | {"up": DOWN}


class _Stay(NamedTuple):
    """Where a part has been since its last event: in a queue, or on the unit that finished it."""

    kind: str
    event: LogEvent


class EventFolder:
    """Turns events, in the order of time, into the rows of a log.

    ``stages`` are those that are known. ``place`` names an event by its index, for a message.
    """

    def __init__(
        self, events: Sequence[LogEvent], stages: Mapping[str, Stage], place: Callable[[int], str]
    ) -> None:
        self._events = events
        self._stages = stages
        self._place = place
        self._rows: list[LogRow] = []
        self._open: dict[tuple[object, ...], deque[int]] = {}
        self._open_count: Counter[PartKey] = Counter()
        self._stays: dict[PartKey, _Stay] = {}
        self._last_trip: dict[PartKey, float] = {}  # when it came off a vehicle
        own = {each.event.removesuffix(DONE) for each in events if each.event.endswith(DONE)}
        self._opens = {event: kind_named(event) for event in own if event} | _OPENS
        self._closes = {event + DONE: kind_named(event) for event in own if event} | _CLOSES
        self.unknown: dict[str, None] = {}

    def rows(self, until: float | None = None) -> list[LogRow]:
        """An activity that never ends is an error, unless the events stop at ``until``."""
        for index, event in enumerate(self._events):
            if event.event in self._closes:
                self._close(index, event, self._closes[event.event])
            elif event.event in self._opens:
                self._begin(index, event, self._opens[event.event])
            else:
                self._move(event)
        for index in sorted(index for indices in self._open.values() for index in indices):
            event = self._events[index]
            if until is None:
                raise InputError(f"{self._place(index)}: {_in_words(event)} has no finish.")
            self._add(event, self._opens[event.event], max(until, event.time))
        return self._rows

    def _begin(self, index: int, event: LogEvent, kind: str) -> None:
        self._open.setdefault((event.resource, event.part, event.unit, kind), deque()).append(index)
        if event.part and self._has_the_part(event, kind):
            stage = self._stages.get(event.resource)
            self._leave(event, has_queued=stage is None or stage.queue is not None)
            self._open_count[event.part] += 1

    def _close(self, index: int, event: LogEvent, kind: str) -> None:
        key = event.resource, event.part, event.unit, kind
        if key not in self._open:
            raise InputError(f"{self._place(index)}: {_in_words(event)} has no start before it.")
        self._add(self._events[self._open[key].popleft()], kind, event.time)
        if not self._open[key]:
            del self._open[key]
        if event.part and self._has_the_part(event, kind):
            self._open_count[event.part] -= 1
            if not self._open_count[event.part]:
                self._stays[event.part] = _Stay(BLOCKED, event)
            if kind == TRAVEL:
                self._last_trip[event.part] = event.time

    def _move(self, event: LogEvent) -> None:
        """An event that takes no time."""
        if not event.part or event.event not in MOMENTS:
            self.unknown[event.event] = None
        elif event.event == "return":
            start = self._last_trip.pop(event.part, event.time)
            self._add(event._replace(time=start), EMPTY, event.time)
        elif event.event == "deliver":
            self._leave(event, has_queued=False)
            self._add(event, DEPARTURE, event.time)
        else:
            self._leave(event, has_queued=False)
            self._stays[event.part] = _Stay(WAIT, event)
            self._add(event, ARRIVAL if event.event == "ready" else WAIT, event.time)

    def _leave(self, event: LogEvent, has_queued: bool) -> None:
        """End the part's stay. If it has queued for this stage, it has not blocked the last."""
        assert event.part is not None
        stay = self._stays.pop(event.part, None)
        if stay is None or stay.event.time == event.time:
            return
        if stay.kind == BLOCKED and has_queued and stay.event.resource != event.resource:
            return
        self._add(stay.event, stay.kind, event.time)
        if self._last_trip.get(event.part) == stay.event.time and stay.kind == BLOCKED:
            self._last_trip[event.part] = event.time

    def _has_the_part(self, event: LogEvent, kind: str) -> bool:
        """Mb sets up for a part that is still elsewhere, and a stop lies within other work."""
        stage = self._stages.get(event.resource)
        if kind == SETUP and stage and stage.stay:
            return all(has_it for each, _, has_it in spans_drawn(stage) if each == SETUP)
        return kind not in STOPS

    def _add(self, since: LogEvent, kind: str, until: float) -> None:
        is_ahead = kind == SETUP and not self._has_the_part(since, kind)
        part = None if is_ahead else since.part
        self._rows.append(LogRow(since.resource, part, kind, since.time, until, since.unit))


def _in_words(event: LogEvent) -> str:
    job = f" of {shorten(event.part[0])}" if event.part else ""
    return f"the event {shorten(event.event)!r}{job} at {shorten(event.resource)}"
