"""Which columns hold quantities, families, set-ups, dates and the status."""

import re

import numpy as np

from cellsim.io.tables import machine_words, meanings
from cellsim.io.tables.detect.survey import Survey
from cellsim.io.tables.mapping import BY_TITLE, COUNTS, FURTHER_ROLES, SETUPS, STATED, Column
from cellsim.io.tables.meanings import LOT_SIZE, SETUP
from cellsim.io.tables.options import ANY_OTHER
from cellsim.io.tables.titles import consists_of, has, terms_of
from cellsim.io.tables.values.numbers import rough_value

# As textbooks have them. They count only where they cannot be a machine.
_LETTERS = {"r": "release", "d": "due", "w": "weight"}
_OF_THE_QUANTITY = ("done", "done_a", "remaining")
_TICKS = ("1", "\u2713", "\u2714")
_NO_TICKS = ("0", "-")


def further_columns(
    survey: Survey, taken: set[int], machines: tuple[int, int], per_lot: bool
) -> dict[str, Column]:
    """The columns beside the names and the times: those that are stated, and those with a title.

    ``per_lot`` says that the machines' titles give the time of a lot or a batch.
    """
    stated = survey.stated
    found = {role: Column(stated[role], STATED) for role in stated if role in FURTHER_ROLES}
    titled = _by_their_titles(survey, taken)
    titled |= _setups_by_machine(survey, titled.pop(SETUP, []), machines)
    titled = _with_progress_by_machine(survey, titled, taken, machines)
    if sizes := titled.pop(LOT_SIZE, []):
        if "quantity" not in titled | found and survey.is_of_the_orders(sizes[0]):
            titled["quantity"] = sizes
        elif per_lot:
            titled.setdefault("base_quantity", sizes)
    # What is done or remains is held against the quantity, and so comes after it.
    for role in sorted(titled, key=_OF_THE_QUANTITY.__contains__):
        columns = titled[role]
        is_by_machine = role.startswith("done") and "done_a" in titled and "quantity" in found
        if role in _OF_THE_QUANTITY and not is_by_machine:
            columns = [at for at in columns if _is_part_of_the_quantity(survey, found, role, at)]
        # A role whose column has gone is not handed to another one.
        if columns and role not in survey.options.columns:
            found[role] = Column(min(columns, key=lambda at: _vagueness(survey, at)), BY_TITLE)
    return found


def _by_their_titles(survey: Survey, taken: set[int]) -> dict[str, list[int]]:
    """For each role, the free columns whose titles name it."""
    titled: dict[str, list[int]] = {}
    for at, title in enumerate(survey.titles):
        if at not in taken and not survey.is_settled(at) and not survey.table.body.is_hidden(at):
            role = "closed" if _holds_ticks(survey, at) else survey.role_by_title(at)
            titled.setdefault(role or _LETTERS.get(title, ""), []).append(at)
    titled.pop("", None)
    return titled


def _with_progress_by_machine(
    survey: Survey, titled: dict[str, list[int]], taken: set[int], machines: tuple[int, int]
) -> dict[str, list[int]]:
    """Add the columns like "Turn done", which count the pieces that are through one machine."""
    pair = survey.titles[machines[0]], survey.titles[machines[1]]
    for at, title in enumerate(survey.titles):
        if has(title, "done") and at not in taken and not survey.is_settled(at):
            others = (
                term.text for term in terms_of(title) if not term.kinds & {"done", "quantity"}
            )
            side = machine_words.machine_named(" ".join(others), pair)
            if side is not None and survey.holds_numbers(at):
                titled = {
                    role: [each for each in own if each != at] for role, own in titled.items()
                }
                titled.setdefault(("done_a", "done")[side], []).append(at)
    return titled


def _vagueness(survey: Survey, at: int) -> tuple[int, int]:
    title = survey.titles[at]
    return meanings.ranked_role(title)[0], len(terms_of(title))


def _is_part_of_the_quantity(survey: Survey, found: dict[str, Column], role: str, at: int) -> bool:
    """A title like Open or Balance needs the numbers to bear it out, and one like Open qty not."""
    if has(survey.titles[at], "quantity", "pieces"):
        return role == "remaining" or "quantity" in found
    if survey.titles[at] in COUNTS:  # cellsim's own title means what it does in a scenario
        return True
    if "quantity" not in found:
        return False
    own, whole = (
        np.array(list(map(rough_value, survey.table.body.cells[:, each].tolist())))
        for each in (at, found["quantity"].at)
    )
    return not (own > whole).any() and not (own % 1 > 0).any()


def _setups_by_machine(
    survey: Survey, columns: list[int], machines: tuple[int, int]
) -> dict[str, list[int]]:
    """Give each machine the set-up column that names it, or else the one in its turn."""
    titles = survey.titles
    columns = [at for at in columns if survey.holds_numbers(at) or not survey.sample(at)] or columns
    if machines[0] == machines[1]:
        return dict.fromkeys(SETUPS, columns) if columns else {}
    pair = titles[machines[0]], titles[machines[1]]
    found: dict[str, list[int]] = {}
    for at in columns:
        if (side := machine_words.machine_named(titles[at], pair)) is not None:
            found.setdefault(SETUPS[side], []).append(at)
    has_a_third = sum(map(meanings.names_a_machine, titles)) > 2
    if found or len(columns) != 2 or has_a_third:
        return found
    return _setups_in_turn(titles, columns, machines)


def _setups_in_turn(
    titles: list[str], columns: list[int], machines: tuple[int, int]
) -> dict[str, list[int]]:
    """Two columns that are titled alike, or by 1 and 2, go to the machines in their order."""
    pair = titles[machines[0]], titles[machines[1]]
    names = [machine_words.words_of_a_machine(titles[at]) for at in columns]
    if sorted(names) in ([["a"], ["b"]], [["1"], ["2"]]):
        columns = [at for _, at in sorted(zip(names, columns, strict=True))]
    elif names[0] != names[1]:
        return {}
    in_turn = sorted(range(2), key=lambda side: (meanings.side_of(pair[side]), machines[side]))
    return {SETUPS[side]: [at] for side, at in zip(in_turn, columns, strict=True)}


def _holds_ticks(survey: Survey, at: int) -> bool:
    """Whether a column is like Done or Cancelled, with a yes or a no for each order."""
    title = survey.titles[at]
    if not consists_of(title, ["closed"], ["job"]) or not survey.is_of_the_orders(at):
        return False
    cells = set(survey.table.body.cells[:, at].tolist()) - {""}
    if not cells - {"0"}:
        return not survey.role_by_title(at)
    return all(_is_a_tick(cell) or _is_no_tick(cell) for cell in cells)


def _is_a_tick(cell: str) -> bool:
    return cell in _TICKS or consists_of(cell, ["yes"])


def _is_no_tick(cell: str) -> bool:
    return cell in _NO_TICKS or consists_of(cell, ["no"])


def rows_to_skip(survey: Survey, columns: dict[str, Column]) -> tuple[tuple[int, str], ...]:
    """Each column and text that leaves a row out: as stated, and as the status says."""

    def texts_in(at: int) -> list[str]:
        return list(dict.fromkeys(survey.table.body.cells[:, at].tolist()))

    skip = []
    for name, value in survey.options.skip:
        for at in survey.find(name)[:1]:
            skip += [(at, text) for text in _texts_meant(value, texts_in(at))]
    for role, closes in (("status", meanings.is_closed), ("closed", _is_a_tick)):
        if role in columns:
            at = columns[role].at
            skip += [(at, text) for text in texts_in(at) if closes(text)]
    return tuple(dict.fromkeys(skip))


def _texts_meant(value: str, texts: list[str]) -> list[str]:
    """The texts that a user's value stands for, whatever their case. It may be a list."""
    if value == ANY_OTHER:
        return list(filter(None, texts))
    if ANY_OTHER in value and value not in texts:
        pattern = ".*".join(map(re.escape, value.split(ANY_OTHER)))
        return [text for text in texts if re.fullmatch(pattern, text, re.IGNORECASE)] or [value]
    for wanted in ([value], value.split(",")):
        folded = {each.strip().casefold() for each in wanted}
        if found := [text for text in texts if text.casefold() in folded]:
            return found
    return [value]
