"""The cell's rules, as data: each instant of a job is the latest of its terms.

The check of a run, the pricing of sequences and replications, the critical path, CP-SAT's
constraints, the grader and the page all interpret this table. docs/cell.md says it in words.
"""

from collections.abc import Mapping
from typing import NamedTuple

from cellsim.model.features import BUFFERS, DOWNTIME, FAILURES, FLEET, PALLETS, RESERVED, VARIATION
from cellsim.model.scenario import Scenario

# The features that the table states in full. Downtime and randomness only stretch the work.
IN_THE_TABLE = frozenset({BUFFERS, FLEET, RESERVED, DOWNTIME, PALLETS, VARIATION, FAILURES})


class Term(NamedTuple):
    """An earlier instant, perhaps of an earlier job, and perhaps with some work after it.

    Attributes
    ----------
    back, back_by
        How many positions earlier that job is: a number, or the setting that gives it. The term
        drops out if there is no such job, or if the setting is None.
    work
        One of that job's operations. It pauses through its resource's downtime.
    waits_for
        What the job is waiting for when this term is the latest.
    scarce
        Whether that is something of which the cell has only so many, and which a job further down
        the line must give back.
    when, unless
        The term applies if all the settings in ``when`` have these values, and none in ``unless``
        has. Beside the settings there is ``random``: whether the times were drawn.
    """

    instant: str
    back: int = 0
    back_by: str = ""
    work: str = ""
    waits_for: str = ""
    scarce: bool = False
    when: Mapping[str, object] = {}
    unless: Mapping[str, object] = {}


Rules = Mapping[str, tuple[Term, ...]]


def _place_in_bb(**when: object) -> tuple[Term, Term]:
    """A place comes free when an earlier job starts on Mb. With no Bb, the place is Mb itself."""
    return (
        Term("S_b", back_by="bb", waits_for="a place", scarce=True, when=when, unless={"bb": 0}),
        Term("F_b", 1, waits_for="a place", scarce=True, when={**when, "bb": 0}),
    )


def _vehicle_ahead(instant: str) -> Term:
    """No vehicle overtakes. One can catch up with another only if the trips are uneven."""
    waits_for = "the vehicle ahead"
    return Term(instant, 1, waits_for=waits_for, when={"random": True}, unless={"agv_count": 1})


# The instants stand in an order in which they can be worked out.
TABLE: Rules = {
    # The job enters the cell and starts on Ma.
    "S_a": (
        Term("D_a", 1, waits_for="Ma"),
        Term("F_b", back_by="pallets", waits_for="a pallet", scarce=True),
    ),
    # It is finished on Ma.
    "F_a": (Term("S_a", work="pa"),),
    # It leaves Ba on a vehicle.
    "T_a": (
        Term("F_a"),
        Term("R", back_by="agv_count", waits_for="AGV"),
        *_place_in_bb(dispatch="reserved"),
    ),
    # It leaves Ma. With no Ba, that is when it leaves on a vehicle.
    "D_a": (Term("F_a"), Term("T_a", back_by="ba", waits_for="a place", scarce=True)),
    # It arrives at Bb.
    "T_b": (Term("T_a", work="t_ab"), _vehicle_ahead("T_b")),
    # It is unloaded from its vehicle.
    "U": (Term("T_b"), *_place_in_bb()),
    # That vehicle has returned to Ba.
    "R": (Term("U", work="t_ba"), _vehicle_ahead("R")),
    # The job starts on Mb.
    "S_b": (Term("T_b"), Term("F_b", 1, waits_for="Mb")),
    # It is finished on Mb, and leaves the cell.
    "F_b": (Term("S_b", work="pb"),),
}


def rules_of(scenario: Scenario, random: bool = False) -> Rules:
    """The terms that apply to one cell, each with its ``back`` filled in."""
    facts = scenario.settings | {"random": random}

    def applies(term: Term) -> bool:
        if term.back_by and facts[term.back_by] is None:
            return False
        if any(facts[name] == value for name, value in term.unless.items()):
            return False
        return all(facts[name] == value for name, value in term.when.items())

    def filled_in(term: Term) -> Term:
        return term._replace(back=facts[term.back_by]) if term.back_by else term

    return {
        instant: tuple(filled_in(term) for term in terms if applies(term))
        for instant, terms in TABLE.items()
    }
