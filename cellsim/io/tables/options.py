"""What a user can say about a job table, where the table does not say it."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from cellsim.messages.errors import InputError, did_you_mean, option, shorten, some_of
from cellsim.model.jobs import COLUMNS
from cellsim.model.objectives import OBJECTIVES, checked_objective

_CHOICES = {
    "jobs_in": ("rows", "columns"),
    "first_row": ("header", "sizes", "times"),
    "decimal": ("point", "comma"),
    "date_order": ("dmy", "mdy"),
}
# The type of each option under [table] in a scenario file.
OPTION_KINDS = {
    "machines": list[str | int],
    "instance": str | int,
    "sheet": str | int,
    "columns": Any,
    "ignore": Any,
    **dict.fromkeys([*_CHOICES, "encoding"], str),
}


_FURTHER_COLUMNS = [keyword for keyword, column in COLUMNS.items() if not column.is_always_there]


class Preset(NamedTuple):
    """The settings of a scenario that its table must know, to read its times and dates."""

    time_unit: str = ""
    start: object = None
    objective: str | None = None

    def needed_columns(self) -> set[str]:
        """Those that the objective rests on."""
        objective = OBJECTIVES[checked_objective(self.objective, "the objective")]
        return {objective.counts_from, "weight"} if objective.is_a_sum else {objective.counts_from}


@dataclass(frozen=True)
class TableOptions:
    """The table options of ``load``."""

    machines: str | Sequence[str | int] | None = None
    instance: str | int | None = None
    sheet: str | int | None = None
    jobs_in: str | None = None
    first_row: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    columns: str | Mapping[str, str | int] | None = None
    ignore: str | Sequence[str | int] | None = None
    date_order: str | None = None

    def __post_init__(self) -> None:
        for key, choices in _CHOICES.items():
            if getattr(self, key) not in (None, *choices):
                raise InputError(
                    f"{option(key)} must be {' or '.join(choices)}, "
                    f"not {shorten(repr(getattr(self, key)))}."
                )

    def given(self) -> dict[str, object]:
        """The options that are set."""
        return {key: value for key, value in vars(self).items() if value is not None}

    def named_columns(self) -> dict[str, str]:
        """The title that the user gave for each of an order book's columns."""
        named: Any = self.columns or {}
        if isinstance(named, str):
            named = dict(each.partition("=")[::2] for each in re.split(r",(?=\s*\w+\s*=)", named))
        if not isinstance(named, Mapping) or "" in named.values():
            example = option("columns", "due=Termin,quantity=Los")
            raise InputError(f"{option('columns')} gives each column a title, as in {example}.")
        titles = {str(keyword).strip(): str(title).strip() for keyword, title in named.items()}
        if unknown := [keyword for keyword in titles if keyword not in _FURTHER_COLUMNS]:
            raise InputError(
                f"{option('columns')}: a job has no {shorten(unknown[0])!r}."
                f"{did_you_mean(unknown[0], _FURTHER_COLUMNS)} "
                f"The choices are {', '.join(_FURTHER_COLUMNS)}."
            )
        return titles

    def ignored_columns(self) -> list[str]:
        """The titles of the columns that the user wants left aside."""
        listed = self.ignore.split(",") if isinstance(self.ignore, str) else self.ignore or []
        if not isinstance(listed, Sequence):
            raise InputError(f"{option('ignore')} takes titles, as in {option('ignore', 'Qty')}.")
        return [str(each).strip() for each in listed]

    def wanted_machines(self) -> list[str]:
        """The names or numbers that the user gave for Ma and Mb; empty if there are none."""
        if self.machines is None:
            return []
        listed = self.machines.split(",") if isinstance(self.machines, str) else self.machines
        wanted = [str(each).strip() for each in listed] if isinstance(listed, Sequence) else []
        if len(wanted) != 2:
            example = option("machines", "1,2")
            raise InputError(f"{option('machines')} takes two numbers or names, such as {example}.")
        return wanted


def numbered(names: Sequence[str], offered: Iterable[int] | None = None) -> str:
    """Choices as a message lists them: all, or those at some indices."""
    indices = range(len(names)) if offered is None else offered
    return some_of([f"{at + 1} = {names[at]}" if names[at] else str(at + 1) for at in indices], 32)


def pick_instance(wanted: str | int | None, names: Sequence[str], remarks: list[str]) -> int:
    """The index of the instance to read, in a file that may hold several."""
    if wanted is None and len(names) > 1:
        raise InputError(
            f"it holds {len(names)} instances. "
            f"Pick one with {option('instance')}: {numbered(names)}."
        )
    chosen = 0 if wanted is None else pick(wanted, names, "instance")
    if len(names) > 1:
        remarks.append(f"instance {names[chosen] or chosen + 1} of {len(names)}")
    return chosen


def pick(wanted: str | int, names: Sequence[str], kind: str, names_first: bool = False) -> int:
    """The index of a choice that is given by its 1-based number or by its name."""
    text = str(wanted).strip()
    named = [at for at, name in enumerate(names) if name and name.casefold() == text.casefold()]
    is_number = text.isascii() and text.isdigit() and len(text) < 9 and 1 <= int(text) <= len(names)
    if is_number and not (names_first and named):
        return int(text) - 1
    if len(named) == 1:
        return named[0]
    raise InputError(
        f"there is {'more than one' if named else 'no'} {kind} {shorten(text)!r}."
        f"{'' if named else did_you_mean(text, names[:1000])} The choices are {numbered(names)}."
    )
