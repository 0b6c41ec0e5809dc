"""How the key figures follow from the route: which time counts as what.

A run, replications, flows and the page all go by these spans and sums.
"""

from collections.abc import Mapping
from typing import Any

from cellsim.model.jobs.itineraries import Itinerary
from cellsim.model.route import BUFFERS, ROUTE, STAND_INS

ACTIVITIES = {stage.name: stage.activities for stage in ROUTE.resources}
BUSY_STATES = ("busy", "loaded", "empty")

IN_THE_CELL = ROUTE.in_the_cell
# The figures that count the parts within a span. A part's flow time is its time in the last.
LEVELS = {buffer.key: buffer.queue for buffer in BUFFERS if buffer.queue} | {"wip": IN_THE_CELL}


def with_stand_ins(instants: Mapping[str, Any]) -> dict[str, Any]:
    """A part's instants, with those filled in that its cell lacks."""
    filled = dict(instants)
    for name, other in STAND_INS.items():
        filled.setdefault(name, filled[other])
    return filled


# The same for a part that is carried by hand: it enters and leaves the cell at its machine.
STAND_INS_BY_HAND = {
    Itinerary.MA_ONLY: {IN_THE_CELL[0]: "E", "D_a": "F_a", IN_THE_CELL[1]: "F_a"},
    Itinerary.MB_ONLY: {IN_THE_CELL[0]: "E_b", IN_THE_CELL[1]: "F_b"},
}

WORKING = {stage.name: stage.working for stage in ROUTE.resources}
SETTING_UP = {stage.name: setup.span for stage in ROUTE if (setup := stage.first("setup"))}
# From when a part comes to a resource until the resource is free again. Mb may set up before that.
OCCUPIED = {
    stage.name: (stage.stay[0], stage.activities[-1].span[1]) for stage in ROUTE if stage.stay
}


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
