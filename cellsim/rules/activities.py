"""The one declaration of the key figures: what happens between which two instants of a part.

A run, replications, flows, the pictures and the page all go by these spans. ``t_ab done`` and
``t_ba done`` are when a trip would have ended with no vehicle ahead, and ``setup_b done`` is when
Mb is set up for the part.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple

Span = tuple[str, str]


class Activity(NamedTuple):
    """A span in which a part keeps a resource in a state. ``work`` fills it, if it is no wait."""

    state: str
    span: Span
    work: str = ""


# What each resource does with a part, in the order in which it happens.
ACTIVITIES = {
    "loading": (Activity("busy", ("S_l", "L"), "loading_time"), Activity("blocked", ("L", "E"))),
    "Ma": (
        Activity("setup", ("E", "S_a"), "setup_a"),
        Activity("busy", ("S_a", "F_a"), "pa"),
        Activity("blocked", ("F_a", "D_a")),
    ),
    "AGV": (
        Activity("loaded", ("T_a", "t_ab done"), "t_ab"),
        Activity("blocked", ("t_ab done", "U")),
        Activity("empty", ("U", "t_ba done"), "t_ba"),
        Activity("blocked", ("t_ba done", "R")),
    ),
    "Mb": (
        Activity("setup", ("E_b", "setup_b done"), "setup_b"),
        Activity("busy", ("S_b", "F_b"), "pb"),
    ),
    "unloading": (Activity("busy", ("S_u", "X"), "unloading_time"),),
}
BUSY_STATES = ("busy", "loaded", "empty")

# Where the part is while it is in the cell.
STAYS = {
    "being loaded": ("S_l", "E"),
    "Ma": ("E", "D_a"),
    "Ba": ("D_a", "T_a"),
    "AGV": ("T_a", "U"),
    "Bb": ("U", "S_b"),
    "Mb": ("S_b", "F_b"),
    "to unload": ("F_b", "S_u"),
    "being unloaded": ("S_u", "X"),
}
STAY_AT_A_STATION = {"loading": "being loaded", "unloading": "being unloaded"}
IN_THE_CELL = ("S_l", "X")
# The figures that count the parts within a span. A part's flow time is its time in the last.
LEVELS = {"ba": STAYS["Ba"], "bb": STAYS["Bb"], "wip": IN_THE_CELL}

# In a cell without set-ups or timed stations, other instants take the place of those that it lacks.
STAND_INS = {
    **{"E": "S_a", "E_b": "S_b", "setup_b done": "S_b"},
    **{"S_l": "E", "L": "E", "S_u": "F_b", "X": "F_b"},
}


def with_stand_ins(instants: Mapping[str, Any]) -> dict[str, Any]:
    """A part's instants, with those filled in that its cell lacks."""
    filled = dict(instants)
    for name, other in STAND_INS.items():
        filled.setdefault(name, filled[other])
    return filled


def _first_spans(*states: str) -> dict[str, Span]:
    """For each resource that has one of these states, the first span in which it does."""
    found = {
        resource: [each.span for each in activities if each.state in states]
        for resource, activities in ACTIVITIES.items()
    }
    return {resource: spans[0] for resource, spans in found.items() if spans}


# The spans that pictures draw.
WORKING = _first_spans(*BUSY_STATES)
SETTING_UP = _first_spans("setup")
BLOCKED = {name: (end, end) for name, (_, end) in WORKING.items()} | _first_spans("blocked")
DRIVING_EMPTY = _first_spans("empty")["AGV"]
# From when a part comes to a resource until the resource is free again. Mb may set up before that.
OCCUPIED = {
    name: (STAYS[STAY_AT_A_STATION.get(name, name)][0], each[-1].span[1])
    for name, each in ACTIVITIES.items()
}
RETURNING = (DRIVING_EMPTY[0], OCCUPIED["AGV"][1])


def has_state(resource: str, state: str) -> bool:
    """Whether a resource can be in a state."""
    return any(each.state == state for each in ACTIVITIES[resource])


def time_by_state(resource: str, work: Mapping[str, Any], held: Any) -> dict[str, Any]:
    """The time in each state, from sums over many parts. That spares a sum for each span.

    ``work`` has the time of each operation and set-up. ``held`` is the time in the resource's
    span of ``OCCUPIED``, less its downtime and repairs. What of that is not work is blocking.
    """
    spent = {"blocked": held}
    is_occupied = False
    for activity in ACTIVITIES[resource]:
        is_occupied |= activity.span[0] == OCCUPIED[resource][0]
        if activity.work:
            spent[activity.state] = work.get(activity.work, 0)
            spent["blocked"] = spent["blocked"] - is_occupied * spent[activity.state]
    return spent


def time_budget(spent: Mapping[str, Any], whole: Any, down: Any) -> dict[str, Any]:
    """A resource's whole time by state. It is starved whenever it is up and has nothing to do."""
    budget = {"setup": 0, "blocked": 0, **spent, "down": down}
    budget["busy"] = sum(spent.get(state, 0) for state in BUSY_STATES)
    budget["idle"] = whole - budget["busy"] - budget["setup"]
    budget["starved"] = budget["idle"] - down - budget["blocked"]
    return budget
