"""Job names, and sequences given by name or by index."""

import re
from collections.abc import Iterable, Sequence
from numbers import Integral

import numpy as np

from cellsim.messages.errors import InputError, JobError, shorten, some_of
from cellsim.model.limits import MAX_NAME_LENGTH
from cellsim.model.time.clock import Ints

# These would act on a terminal, or make an SVG file or UTF-8 text invalid.
_CONTROL_CHARACTER = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def default_name(index: int) -> str:
    """The name of a job that was given none."""
    return f"J{index + 1}"


def check_text(text: str, label: str) -> None:
    """Refuse text that cannot be shown on one line."""
    if not isinstance(text, str):
        raise InputError(f"{label} must be text, not {shorten(repr(text))}.")
    if len(text) > MAX_NAME_LENGTH:
        raise InputError(f"{label} is longer than {MAX_NAME_LENGTH} characters. Shorten it.")
    if found := _CONTROL_CHARACTER.search(text):
        raise InputError(f"{label} holds the control character {found[0]!r}. Remove it.")


def checked_names(given: Iterable[object], _label: object = None) -> tuple[str, ...]:
    """Job names as text: none empty, none repeated."""
    names = tuple(map(str.strip, map(str, given)))
    distinct = set(names)
    if (
        len(distinct) < len(names)
        or "" in distinct
        or max(map(len, names)) > MAX_NAME_LENGTH
        or _CONTROL_CHARACTER.search("".join(names))
    ):
        _raise_for_first_bad_name(names)
    return names


def _raise_for_first_bad_name(names: Sequence[str]) -> None:
    first_use: dict[str, int] = {}
    for index, name in enumerate(names):
        try:
            check_text(name, f"the name of job number {index + 1}")
        except InputError as error:
            raise JobError(str(error), index) from None
        if not name:
            raise JobError(f"job number {index + 1} has no name. Give it one.", index)
        if first_use.setdefault(name, index) != index:
            raise JobError(
                f"the name '{name}' is used twice, by jobs number {first_use[name] + 1} and "
                f"{index + 1}. Give each job a name of its own.",
                index,
            )


def listed_names(given: Iterable[object], label: str) -> tuple[str, ...]:
    """A user's list of job names, as text."""
    if isinstance(given, str) or not np.iterable(given):
        raise InputError(f"{label} must be a list of job names, such as ['H2', 'H1'].")
    return tuple(str(name).strip() for name in given)


def indices_of(given: Iterable[object], names: Sequence[str], label: str) -> list[int]:
    """The indices of some jobs given by name."""
    index_of = {name: index for index, name in enumerate(names)}
    wanted = listed_names(given, label)
    if unknown := [f"'{name}'" for name in wanted if name not in index_of]:
        raise InputError(
            f"{label} names no such job: {some_of(unknown)}. The jobs are {some_of(names)}."
        )
    return [index_of[name] for name in wanted]


def checked_order(indices: Sequence[object], names: Sequence[str], label: str) -> Ints:
    """Job indices that list every job exactly once."""
    for index in indices:
        # The test on the type comes first because it is ten times quicker.
        if type(index) is not int and (isinstance(index, bool) or not isinstance(index, Integral)):
            raise InputError(
                f"{label} holds {shorten(repr(index))}, which is not a job index. "
                f"Use the whole numbers 0 to {len(names) - 1}."
            )
        if not 0 <= int(index) < len(names):
            raise InputError(
                f"{label} holds the index {index}, but the jobs count from 0 to {len(names) - 1}."
                + _faults(indices, names)
            )
    order = np.array(indices, dtype=np.int64)
    if len(order) != len(names) or not np.bincount(order, minlength=len(names)).all():
        raise InputError(f"{label} must list every job exactly once.{_faults(indices, names)}")
    return order


def _faults(indices: Sequence[object], names: Sequence[str]) -> str:
    valid = [int(i) for i in indices if isinstance(i, Integral) and 0 <= int(i) < len(names)]
    uses = np.bincount(np.array(valid, dtype=np.int64), minlength=len(names))
    return "".join(
        f" {fault}: {some_of([names[job] for job in np.flatnonzero(jobs).tolist()])}."
        for fault, jobs in (("Missing", uses == 0), ("Repeated", uses > 1))
        if jobs.any()
    )
