"""What a log consists of: activities with a start and a finish, or the events at their ends."""

from collections.abc import Hashable
from numbers import Integral
from typing import NamedTuple

from cellsim.messages.errors import InputError, shorten
from cellsim.model.limits import MAX_LANES
from cellsim.model.results.activities import (
    BLOCKED,
    DOWN,
    EMPTY,
    OFF_SHIFT,
    REPAIR,
    SETUP,
    TRAVEL,
    WAIT,
    WORK,
)

# Kinds of row that take no time: from when a job is there, and when it has left.
ARRIVAL = "arrival"
DEPARTURE = "departure"

# A job's name, and whatever tells its parts apart.
PartKey = tuple[str, Hashable]


class LogRow(NamedTuple):
    """One activity. ``part`` is None if no job is there, and ``unit`` if any free one will do."""

    resource: str
    part: PartKey | None
    kind: str
    start: float
    finish: float
    unit: int | None = None


class LogEvent(NamedTuple):
    """The start or the end of an activity, or the entry into a buffer."""

    time: float
    resource: str
    part: PartKey | None
    event: str
    unit: int | None = None


_SPELLINGS = {
    WORK: "work working run running process processing busy production operation",
    TRAVEL: "travel travelling traveling transport trip move moving loaded",
    SETUP: "setup settingup changeover",
    BLOCKED: "blocked blocking",
    EMPTY: "empty emptytrip return returning returningempty",
    WAIT: "wait waiting queue queueing queuing",
    DOWN: "down downtime maintenance",
    REPAIR: "repair underrepair breakdown failure failed",
    OFF_SHIFT: "offshift",
    ARRIVAL: "arrival",
}
_KIND_OF_SPELLING = {word: kind for kind, words in _SPELLINGS.items() for word in words.split()}

# The events that open and close an activity, if those are not "x" and "x_done".
EVENTS_OF_KIND = {
    WORK: ("start", "finish"),
    TRAVEL: ("depart", "arrive"),
    SETUP: ("setup", "setup_done"),
    REPAIR: ("fail", "repaired"),
}
DONE = "_done"
# The events that neither open nor close one.
MOMENTS = ("ready", "enter", "deliver", "return")


def kind_named(word: object) -> str:
    """The kind that cellsim knows by this word, or else the word, as a kind of the user's own."""
    if not isinstance(word, str) or not word.strip():
        raise InputError(
            f"the kind of an activity is a word, such as set-up, not {shorten(repr(word))}."
        )
    letters = "".join(filter(str.isalnum, word.casefold()))
    return _KIND_OF_SPELLING.get(letters, " ".join(word.split()))


def events_of(kind: str) -> tuple[str, str]:
    """The events that open and close an activity of this kind in a trace."""
    return EVENTS_OF_KIND.get(kind, (kind, kind + DONE))


def is_a_closing(event: str) -> bool:
    """Whether this event of a trace ends an activity."""
    return event.endswith(DONE) or any(event == closing for _, closing in EVENTS_OF_KIND.values())


def on_its_unit(resource: str, unit: object) -> tuple[str, int | None]:
    """A unit's number from 1 becomes one from 0. A unit with a name is a resource of its own."""
    if unit is None:
        return resource, None
    if unit == 0:
        raise InputError(f"the units of {shorten(resource)} are numbered from 1, not from 0.")
    if isinstance(unit, Integral) and 1 <= int(unit) <= MAX_LANES:
        return resource, int(unit) - 1
    return f"{resource} {unit}", None
