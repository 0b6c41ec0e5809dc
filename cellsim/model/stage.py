"""The stages that jobs pass through, and a route of them."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum, auto
from functools import cached_property
from typing import NamedTuple

Span = tuple[str, str]  # two instants of a part


class Kind(StrEnum):
    """What a stage is. A station works on a part as a machine does, but needs no set-up."""

    STATION = auto()
    MACHINE = auto()
    VEHICLE = auto()
    BUFFER = auto()


class Activity(NamedTuple):
    """A span in which a part keeps a stage in a state. ``work`` names its time; a wait has none."""

    state: str
    span: Span
    work: str = ""


class Mark(NamedTuple):
    """An event that a stage writes into the trace, and the instant that it marks, if any.

    Events at one time stand in the order of the route, unless one ``follows`` a later instant.
    """

    event: str
    instant: str = ""
    follows: str = ""


@dataclass(frozen=True)
class Stage:
    """A station, a machine, a fleet of vehicles or a buffer.

    Only the stages of the built-in cell have instants. Those of a log end with ``places``.

    Attributes
    ----------
    label
        What pictures and summaries call it.
    units
        How many parts it can work on at once: 0 for a buffer, or a station that takes no time.
    places
        How many parts can wait in it; None for any number.
    activities
        What it does with a part, in order.
    stay, queue
        From when to when a part is on one of its units, and waits in it.
    """

    name: str
    kind: Kind
    label: str
    units: int = 1
    places: int | None = None
    activities: tuple[Activity, ...] = ()
    stay: Span | None = None
    queue: Span | None = None
    marks: tuple[Mark, ...] = ()
    can_fail: bool = False

    @property
    def key(self) -> str:
        """How its settings and its key figures begin, as in ``ma.downtime`` and ``ma.busy``."""
        return self.name.lower()

    @property
    def is_vehicle(self) -> bool:
        """Whether it carries parts, and returns empty."""
        return self.kind is Kind.VEHICLE

    @property
    def keeps_order(self) -> bool:
        """Whether it is the built-in fleet, whose vehicles never overtake."""
        return self.is_vehicle and bool(self.activities)

    @property
    def working(self) -> Span:
        """From when to when it works on a part, or carries it."""
        return next(each.span for each in self.activities if each.work and each.state != "setup")

    def first(self, state: str) -> Activity | None:
        """Its first activity in a state such as ``setup`` or ``blocked``, if it has one."""
        return next((each for each in self.activities if each.state == state), None)

    def unit_name(self, unit: int) -> str:
        """What to call one of its units, which are counted from 0."""
        return f"{self.label} {unit + 1}" if self.units > 1 else self.label


@dataclass(frozen=True)
class Route:
    """The stages in the order in which jobs pass them. Index it by a stage's name."""

    stages: tuple[Stage, ...]

    def __iter__(self) -> Iterator[Stage]:
        return iter(self.stages)

    def __getitem__(self, name: str) -> Stage:
        return self._by_name[name]

    def __contains__(self, name: object) -> bool:
        return name in self._by_name

    @cached_property
    def _by_name(self) -> dict[str, Stage]:
        return {stage.name: stage for stage in self}

    def of_kind(self, kind: Kind) -> tuple[Stage, ...]:
        """The stations, the machines, the fleets or the buffers."""
        return tuple(stage for stage in self if stage.kind is kind)

    @cached_property
    def resources(self) -> tuple[Stage, ...]:
        """The stages that work on parts."""
        return tuple(stage for stage in self if stage.units)

    @cached_property
    def in_the_cell(self) -> Span:
        """From a part's entry to its finish."""
        stays = [stage.stay for stage in self if stage.stay]
        return stays[0][0], stays[-1][1]
