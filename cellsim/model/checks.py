"""The checks of simple settings. Each takes a user's value and its name, and returns it clean."""

from collections import Counter
from dataclasses import dataclass
from math import inf
from numbers import Integral
from typing import Any

import numpy as np

from cellsim.messages.errors import InputError, shorten
from cellsim.model.jobs.column_checks import checked_trays
from cellsim.model.jobs.names import check_text, listed_names
from cellsim.model.limits import MAX_CAPACITY, MAX_VEHICLES, check_count
from cellsim.model.time.clock import to_units
from cellsim.model.time.times import checked_ticks


def text(value: Any, label: str) -> str:
    """One line of text."""
    check_text(value, label)
    return str(value)


def time(value: Any, label: str) -> float:
    """One time, rounded to the clock."""
    return to_units(checked_ticks([value], lambda _: label)[0])


def fleet_size(value: Any, label: str) -> int:
    """A number of vehicles."""
    check_count(value, label, MAX_VEHICLES)
    return int(value)


def tray(value: Any, label: str) -> int:
    """The pieces on a tray."""
    return int(checked_trays([value], lambda _: label)[0] or 1)


def interval(value: Any, label: str) -> float | None:
    """The mean time between two jobs, or None if one is always waiting."""
    if value is None or (isinstance(value, str) and value == "none"):
        return None
    if not (mean := time(value, label)):
        raise InputError(f"{label} must be above 0. Leave it out, and a job is always waiting.")
    return mean


class OneOf:
    """One of some words."""

    def __init__(self, *words: str) -> None:
        self.words = words

    def __call__(self, value: Any, label: str) -> str:
        if value not in self.words:
            choices = " or ".join(self.words)
            raise InputError(f"{label} must be {choices}, not {shorten(repr(value))}.")
        return str(value)


def yes_or_no(value: Any, label: str) -> bool:
    """True or false."""
    if not isinstance(value, bool | np.bool_):
        raise InputError(f"{label} must be true or false, not {shorten(repr(value))}.")
    return bool(value)


def optimizer_name(value: Any, label: str) -> str | None:
    """The name of an optimizer, or None. Whether it exists shows when it is to run."""
    return None if value is None else text(value, label)


def job_names(value: Any, label: str) -> tuple[str, ...] | None:
    """A list of job names, or None."""
    return None if value is None else listed_names(value, label)


def first_jobs(value: Any, label: str) -> tuple[str, ...]:
    """A list of job names in which none is repeated."""
    names = job_names(value, label) or ()
    if repeated := [name for name, uses in Counter(names).items() if uses > 1]:
        raise InputError(f"{label} names the job '{shorten(repeated[0])}' twice. Keep one.")
    return names


def family(value: Any, label: str) -> str | None:
    """The name of a family, or None."""
    if value is None or (isinstance(value, str) and value == "none"):
        return None
    return text(str(value) if type(value) is int else value, label).strip() or None


@dataclass(frozen=True)
class Places:
    """A whole number of at least ``least``, or ``"inf"`` for no limit, which is kept as None."""

    least: int

    def __call__(self, value: Any, label: str) -> int | None:
        if value is None or value in ("inf", inf):
            return None
        is_whole = isinstance(value, Integral) and not isinstance(value, bool)
        if not is_whole or not self.least <= value <= MAX_CAPACITY:
            raise InputError(
                f'{label} must be a whole number of {self.least} or more, or "inf", '
                f"not {shorten(repr(value))}."
            )
        return int(value)
