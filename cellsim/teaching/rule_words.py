"""The rules of one cell in words, for a student's sheet. They come from the table of rules."""

from collections.abc import Collection, Iterator

from cellsim.messages.wording import counted
from cellsim.model.scenario import Scenario
from cellsim.rules.table import EVENTS, RELEASE, Rules, Term
from cellsim.teaching.worked_rules import rules_by_hand

_GIVEN_TIMES = {
    "setup_a": "Ma's set-up for the job.",
    "setup_b": "Mb's set-up for the job.",
    "release": "the job does not enter the cell before this.",
    "loading_time": "the time at the loading station, before Ma.",
    "unloading_time": "the time at the unloading station, after Mb.",
}

_UNITS = {"s": "seconds", "min": "minutes", "h": "hours"}


def cell_in_words(cell: Scenario) -> str:
    """A job's way through the cell, and how many jobs each of its parts can hold."""
    sentences = [
        "The cell: each job is worked on by machine Ma, waits in buffer Ba, is carried by a "
        "vehicle (the AGV) to buffer Bb, and is worked on by machine Mb. A machine works on one "
        "job at a time. The AGV starts at Ba, carries one job at a time, and drives back empty.",
        *_limits(cell),
    ]
    if cell.time_unit:
        sentences.append(f"All times are in {_UNITS.get(cell.time_unit, cell.time_unit)}.")
    return " ".join(sentences)


def _limits(cell: Scenario) -> Iterator[str]:
    if cell.agv_count > 1:
        yield f"There are {cell.agv_count} such vehicles, which take the jobs in turn."
    if cell.ba is None and cell.bb is None:
        yield "The buffers always have room."
    else:
        yield f"Ba {_room(cell.ba)}, and Bb {_room(cell.bb)}."
        yield "A job that has no place to go to stays where it is, and blocks that."
    if cell.reserves and cell.bb is not None:
        yield "The AGV leaves only once there is a place for its job."
    if cell.pallets:
        yield f"The cell has {counted(cell.pallets, 'pallet')}, and each job in it needs one."


def _room(places: int | None) -> str:
    if places is None:
        return "always has room"
    return f"has {counted(places, 'place')}" if places else "has no place"


def times_in_words(given: Collection[str]) -> list[str]:
    """What the times of a job stand for. ``given`` has the names of those in use."""
    always = "pa, pb: a job's times on Ma and Mb. t_ab, t_ba: the loaded trip and the empty return."
    return [always, *(f"{name}: {words}" for name, words in _GIVEN_TIMES.items() if name in given)]


def rules_in_words(cell: Scenario, shown: Collection[str]) -> list[str]:
    """A line for each instant that is shown, and for each other one that those rest on."""
    rules = rules_by_hand(cell, shown)
    needed = _with_all_they_rest_on(shown, rules)
    lines = [
        "The rules: the clock starts at 0, and the first job has no job before it to wait for.",
        *(_rule(instant, terms) for instant, terms in rules.items() if instant in needed),
    ]
    if steps := [instant for instant in rules if instant in needed - set(shown)]:
        lines.append(
            f"You need not write down {', '.join(steps)}. Work out each as a part of the values "
            "that use it."
        )
    return lines


def _with_all_they_rest_on(instants: Collection[str], rules: Rules) -> set[str]:
    earlier = {term.instant for instant in instants for term in rules[instant]} - {RELEASE}
    if earlier <= set(instants):
        return set(instants)
    return _with_all_they_rest_on({*instants, *earlier}, rules)


def _rule(instant: str, terms: tuple[Term, ...]) -> str:
    does, _ = EVENTS[instant]
    if len(terms) == 1:
        return f"{instant}: the job {does} {time_in_words(terms[0])}."
    times = "; ".join(time_in_words(term) + _reason(term) for term in terms)
    return (
        f"{instant}: the job {does} at the {'later' if len(terms) == 2 else 'latest'} of: {times}."
    )


def time_in_words(term: Term) -> str:
    """One of the times that an instant must wait for, such as "when it has left Ma"."""
    _, has_done = EVENTS[term.instant]
    who = {0: "it", 1: "the job before"}.get(term.back, f"the job {term.back} rows before")
    return f"{term.work} after {who} {has_done}" if term.work else f"when {who} {has_done}"


def _reason(term: Term) -> str:
    if not term.waits_for:
        return ""
    return f" (a wait for {'the AGV' if term.waits_for == 'AGV' else term.waits_for})"
