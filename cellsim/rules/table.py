"""The cell's rules, as data: each instant of a part is the latest of its terms.

The check of a run, the value of a sequence, replications, the critical path, CP-SAT's
constraints, the grader and the page all interpret this table. docs/cell.md says it in words.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple

from cellsim.model.features import (
    BUFFERS,
    BUSY_START,
    DEADLINES,
    DOWNTIME,
    FAILURES,
    FIRST,
    FLEET,
    LOTS,
    ONE_MACHINE_JOBS,
    PALLETS,
    RELEASES,
    RESERVED,
    SETUPS,
    STATIONS,
    TRAYS,
    VARIATION,
    WAITING,
)
from cellsim.model.jobs.itineraries import FREE, Itinerary
from cellsim.model.route import MA, MB
from cellsim.model.scenario import Scenario

# The features that the table states in full. Downtime and randomness only stretch the work, and
# deadlines change no instant.
IN_THE_TABLE = frozenset(
    {BUFFERS, FLEET, RESERVED, DOWNTIME, PALLETS, STATIONS, VARIATION, FAILURES}
    | {LOTS, TRAYS, SETUPS, RELEASES, WAITING, FIRST, BUSY_START, ONE_MACHINE_JOBS}
    | {DEADLINES}
)
# The one instant that is given, and not worked out.
RELEASE = "release"


class Term(NamedTuple):
    """An earlier instant, perhaps of an earlier part, and perhaps with some work after it.

    Attributes
    ----------
    back, back_by
        How many positions earlier that part is: a number, or the setting that gives it. The term
        drops out if there is no such part, or if the setting is None. Only the parts that travel
        are counted.
    frees
        The machine that is free at that instant. Where there are jobs for one machine, the term
        waits for that machine's last part of any kind.
    work
        An operation on the part itself, so not with ``back``. It pauses through downtime.
    waits_for
        What the part is waiting for when this term is the latest.
    scarce
        Whether that is something of which the cell has only so many, and which a part further down
        the line must give back.
    when, unless
        The term applies if all the settings in ``when`` have these values, and none in ``unless``
        has. Beside the settings there are ``random``, whether the times were drawn, and
        ``has_setups``, ``has_releases``, ``has_loading``, ``has_unloading`` and
        ``has_one_machine_jobs``.
    """

    instant: str
    back: int = 0
    back_by: str = ""
    work: str = ""
    waits_for: str = ""
    scarce: bool = False
    when: Mapping[str, object] = {}
    unless: Mapping[str, object] = {}
    frees: str = ""


Rules = Mapping[str, tuple[Term, ...]]


def _place_in_bb(**when: object) -> tuple[Term, Term]:
    """A place comes free when an earlier part starts on Mb. With no Bb, the place is Mb itself."""
    return (
        Term("S_b", back_by="bb", waits_for="a place", scarce=True, when=when, unless={"bb": 0}),
        _MB_FREE._replace(waits_for="a place", scarce=True, when={**when, "bb": 0}),
    )


def _entry(room: Term, **when: object) -> tuple[Term, ...]:
    """A part enters the cell when there is room and a pallet for it, and its job is released."""
    pallet = Term("F_b", back_by="pallets", waits_for="a pallet", scarce=True)
    return (
        room._replace(when=when),
        pallet._replace(when={**when, "has_unloading": False}),
        pallet._replace(instant="X", when={**when, "has_unloading": True}),
        _RELEASED._replace(when={**when, **_RELEASED.when}),
    )


def _vehicle_ahead(instant: str) -> Term:
    """No vehicle overtakes. One can catch up with another only if the trips are uneven."""
    waits_for = "the vehicle ahead"
    return Term(instant, 1, waits_for=waits_for, when={"random": True}, unless={"agv_count": 1})


_WITH_SETUPS = {"has_setups": True}
_WITH_LOADING = {"has_loading": True}
_WITH_UNLOADING = {"has_unloading": True}
_WITH_ONE_MACHINE_JOBS = {"has_one_machine_jobs": True}
_MA_FREE = Term("D_a", 1, waits_for="Ma", frees=MA.name)
_MB_FREE = Term("F_b", 1, waits_for="Mb", frees=MB.name)
_RELEASED = Term(RELEASE, waits_for="its release", when={"has_releases": True})
_MB_SET_UP = Term("E_b", work="setup_b", waits_for="Mb", when=_WITH_SETUPS)

# What a part does at each instant, and what it has done by then.
EVENTS = {
    RELEASE: ("is released", "has been released"),
    "S_l": ("begins to be loaded", "has begun to be loaded"),
    "L": ("is loaded", "has been loaded"),
    "E": ("is taken by Ma", "has been taken by Ma"),
    "S_a": ("starts on Ma", "has started on Ma"),
    "F_a": ("finishes on Ma", "has finished on Ma"),
    "T_a": ("leaves on the AGV", "has left on the AGV"),
    "D_a": ("leaves Ma", "has left Ma"),
    "T_b": ("arrives at Bb", "has arrived at Bb"),
    "E_b": ("gets its turn on Mb", "has got its turn on Mb"),
    "U": ("is taken off the AGV", "has been taken off the AGV"),
    "R": ("has its vehicle back at Ba", "has its vehicle back at Ba"),
    "S_b": ("starts on Mb", "has started on Mb"),
    "F_b": ("finishes on Mb", "has finished on Mb"),
    "S_u": ("begins to be unloaded", "has begun to be unloaded"),
    "X": ("is unloaded", "has been unloaded"),
}

# The instants stand in an order in which they can be worked out. In any cell, a part enters at
# the first that applies, and is finished at the last.
TABLE: Rules = {
    # Loading begins once Ma has taken the part before.
    "S_l": _entry(Term("E", 1, waits_for="loading"), has_loading=True),
    "L": (Term("S_l", work="loading_time", when=_WITH_LOADING),),
    # Without loading or set-ups, this needs no instant of its own.
    "E": (
        *_entry(_MA_FREE, has_loading=False, has_setups=True),
        Term("L", when=_WITH_LOADING),
        _MA_FREE._replace(when=_WITH_LOADING),
    ),
    "S_a": (
        *_entry(_MA_FREE, has_loading=False, has_setups=False),
        Term("E", when=_WITH_LOADING, unless=_WITH_SETUPS),
        Term("E", work="setup_a", when=_WITH_SETUPS),
    ),
    "F_a": (Term("S_a", work="pa"),),
    "T_a": (
        Term("F_a"),
        Term("R", back_by="agv_count", waits_for="AGV"),
        *_place_in_bb(dispatch="reserved"),
    ),
    # With no Ba, a part leaves Ma when it leaves on a vehicle.
    "D_a": (Term("F_a"), Term("T_a", back_by="ba", waits_for="a place", scarce=True)),
    FREE[MA.name]: (Term("D_a", when=_WITH_ONE_MACHINE_JOBS),),
    "T_b": (Term("T_a", work="t_ab"), _vehicle_ahead("T_b")),
    # Mb may set up for a part before it arrives.
    "E_b": (_MB_FREE._replace(when=_WITH_SETUPS), Term("E", when=_WITH_SETUPS)),
    # With no Bb, Mb must be set up for the part.
    "U": (
        Term("T_b"),
        *_place_in_bb(),
        _MB_SET_UP._replace(waits_for="a place", scarce=True, when={**_WITH_SETUPS, "bb": 0}),
    ),
    "R": (Term("U", work="t_ba"), _vehicle_ahead("R")),
    "S_b": (Term("T_b"), _MB_FREE._replace(unless=_WITH_SETUPS), _MB_SET_UP),
    "F_b": (Term("S_b", work="pb"),),
    FREE[MB.name]: (Term("F_b", when=_WITH_ONE_MACHINE_JOBS),),
    # A part queues for unloading without holding up Mb.
    "S_u": (
        Term("F_b", when=_WITH_UNLOADING),
        Term("X", 1, waits_for="unloading", when=_WITH_UNLOADING),
    ),
    "X": (Term("S_u", work="unloading_time", when=_WITH_UNLOADING),),
}
# A part that waits in Bb at the start has only these before it. All its other instants are 0.
FROM_BB_ON = ("E_b", "S_b", "F_b", FREE[MB.name], "S_u", "X")

# A part for one machine waits only for that machine and for its release.
ON_ONE_MACHINE: Mapping[Itinerary, Rules] = {
    Itinerary.MA_ONLY: {
        "E": (_MA_FREE, _RELEASED),
        "S_a": (Term("E", unless=_WITH_SETUPS), Term("E", work="setup_a", when=_WITH_SETUPS)),
        "F_a": TABLE["F_a"],
        FREE[MA.name]: (Term("F_a"),),
    },
    Itinerary.MB_ONLY: {
        "E_b": (_MB_FREE, _RELEASED),
        "S_b": (Term("E_b", unless=_WITH_SETUPS), _MB_SET_UP),
        "F_b": TABLE["F_b"],
        FREE[MB.name]: (Term("F_b"),),
    },
}


def facts_of(scenario: Scenario, random: bool) -> dict[str, Any]:
    """All that decides which terms apply."""
    book = scenario.book
    uses = {"has_setups": bool(book.setups), "has_releases": book.has_releases}
    uses |= {
        f"has_{station}": station in scenario.resources for station in ("loading", "unloading")
    }
    uses["has_one_machine_jobs"] = ONE_MACHINE_JOBS in scenario.features
    return scenario.settings | uses | {"random": random}


def finish_of(rules: Mapping[str, object]) -> str:
    """The instant at which a part is finished in a cell with these rules."""
    return list(rules)[-1]


def rules_of(scenario: Scenario, random: bool = False) -> Rules:
    """The instants and terms of a part that passes through a cell, each ``back`` filled in."""
    return _applying(TABLE, facts_of(scenario, random))


def rules_by_itinerary(scenario: Scenario, random: bool = False) -> dict[Itinerary, Rules]:
    """The same for each kind of part that the cell has. An instant without a term is 0."""
    facts = facts_of(scenario, random)
    through = _applying(TABLE, facts)
    rules = {Itinerary.THROUGH: through}
    if scenario.book.waiting_count:
        from_bb = {name: terms if name in FROM_BB_ON else () for name, terms in through.items()}
        rules[Itinerary.FROM_BB] = from_bb
    if scenario.book.has_one_machine_jobs:
        rules |= {each: _applying(table, facts) for each, table in ON_ONE_MACHINE.items()}
    return rules


def counts_for(instant: str, itinerary: Itinerary) -> bool:
    """Whether later parts count a part with this itinerary, when they look back for an instant."""
    if itinerary in ON_ONE_MACHINE:
        return instant == finish_of(ON_ONE_MACHINE[itinerary])
    return True


def _applying(table: Rules, facts: Mapping[str, Any]) -> Rules:
    def applies(term: Term) -> bool:
        if term.back_by and facts[term.back_by] is None:
            return False
        if any(facts[name] == value for name, value in term.unless.items()):
            return False
        return all(facts[name] == value for name, value in term.when.items())

    def filled_in(term: Term) -> Term:
        if term.frees and facts["has_one_machine_jobs"]:
            return term._replace(instant=FREE[term.frees])
        return term._replace(back=facts[term.back_by]) if term.back_by else term

    return {
        instant: tuple(filled_in(term) for term in terms if applies(term))
        for instant, terms in table.items()
        if any(map(applies, terms))
    }
