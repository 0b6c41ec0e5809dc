"""What a user can state about a job table: under [table], with options, or to ``load``."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from datetime import datetime
from typing import Any, NamedTuple

from cellsim.io.tables.mapping import ROLES, Basis
from cellsim.io.tables.values.units import ColumnUnit
from cellsim.messages.errors import InputError, did_you_mean, option, shorten, some_of
from cellsim.model.checks import OneOf, yes_or_no
from cellsim.model.limits import MAX_PARTS, MAX_TABLE_LINES, check_count
from cellsim.model.objectives import OBJECTIVES, checked_objective

DATES = "date"  # in place of a unit
ANY_OTHER = "*"  # in read_as, every cell that cannot be read
ASSUMPTIONS = {
    "missing_operation": ("zero", "skip"),
    "zero_time": ("pass", "skip"),
    "idle_setup": ("drop", "keep"),
    "missing_changeover": ("own", "longest", "reverse"),
    "crossed_changeover": ("forbidden", "missing"),
    "most_urgent": ("lowest", "highest"),
}
_OTHER_NAMES = {"job": "name", "names": "name"}


class Preset(NamedTuple):
    """The settings of a scenario that its table must know, to read its times and dates."""

    time_unit: str = ""
    start: datetime | None = None
    objective: str | None = None

    def needed_columns(self) -> set[str]:
        """Those that the objective rests on."""
        objective = OBJECTIVES[checked_objective(self.objective, "the objective")]
        return {objective.counts_from, "weight"} if objective.is_a_sum else {objective.counts_from}


def _refusal(label: str, value: object, example: str) -> InputError:
    return InputError(f"{label} takes something like {example}, not {shorten(repr(value))}.")


def _texts(value: Any, label: str) -> tuple[str, ...]:
    listed = value if isinstance(value, list | tuple) else [value]
    if not all(isinstance(each, str | int | float) for each in listed):
        raise _refusal(label, value, '"Qty", or a list of such titles')
    return tuple(str(each).strip() for each in listed)


def _pairs(value: Any, label: str, example: str) -> list[tuple[str, str]]:
    """KEY=VALUE, a list of those, or a table whose values may be lists."""
    if isinstance(value, Mapping):
        return [(str(key).strip(), each) for key in value for each in _texts(value[key], label)]
    pieces = [text.partition("=") for text in _texts(value, label)]
    if not all(equals for _, equals, _ in pieces):
        raise _refusal(label, value, example)
    return [(key.strip(), each.strip()) for key, _, each in pieces]


def _columns(value: Any, label: str) -> dict[str, str]:
    if not isinstance(value, Mapping):
        value = [
            each for text in _texts(value, label) for each in re.split(r",(?=\s*\w+\s*=)", text)
        ]
    titles: dict[str, str] = {}
    for role, title in _pairs(value, label, "due=Termin,quantity=Los"):
        role = _OTHER_NAMES.get(role, role)
        if role not in (*ROLES, "setup"):
            raise InputError(
                f"{label}: a job has no {shorten(role)!r}.{did_you_mean(role, ROLES)} "
                f"The choices are {', '.join(ROLES)}."
            )
        if not title:
            raise InputError(f"{label} gives {role} no title.")
        titles |= dict.fromkeys(["setup_a", "setup_b"] if role == "setup" else [role], title)
    return titles


def _units(value: Any, label: str) -> dict[str, str]:
    units = dict(_pairs(value, label, "Turn=min"))
    for title, unit in units.items():
        if unit != DATES and not ColumnUnit.named(unit):
            raise _refusal(f"{label} for {shorten(title)}", unit, "s, min/100, mm:ss or date")
    return units


def _skip(value: Any, label: str) -> tuple[tuple[str, str], ...]:
    return tuple(_pairs(value, label, "Status=Done"))


def _read_as(value: Any, label: str) -> dict[tuple[str, str], str]:
    example = '"Due: ASAP=0"'
    if isinstance(value, Mapping):
        by_title = {str(title): _pairs(value[title], label, example) for title in value}
        return {(title, old): new for title, pairs in by_title.items() for old, new in pairs}
    found = [re.fullmatch(r"(.+?): (.*)=(.*)", text) for text in _texts(value, label)]
    if not all(found):
        raise _refusal(label, value, example)
    return {(each[1], each[2].strip()): each[3].strip() for each in found if each}


def _assume(value: Any, label: str) -> dict[str, str]:
    return {
        OneOf(*ASSUMPTIONS)(key, label): OneOf(*ASSUMPTIONS[key])(each, f"{label} {key}")
        for key, each in _pairs(value, label, "idle_setup=keep")
    }


def _times_per(value: Any, label: str) -> tuple[Basis, ...]:
    words = ",".join(_texts(value, label)).replace(" ", "").split(",")
    if len(words) > 2 or not all(re.fullmatch(r"part|order|[0-9]{1,9}", word) for word in words):
        raise _refusal(label, value, "part, order or 100")
    bases = [int(word) if word.isdigit() else word for word in words]
    for count in (basis for basis in bases if isinstance(basis, int)):
        check_count(count, label, MAX_PARTS)
    return bases[0], bases[-1]


def _row_number(value: Any, label: str) -> int:
    number: Any = int(value) if isinstance(value, str) and value.isdecimal() else value
    check_count(number, label, MAX_TABLE_LINES)
    return int(number)


def _name_or_number(value: Any, label: str) -> str | int:
    if isinstance(value, int):
        return value
    if isinstance(value, Iterable) and not isinstance(value, str):
        raise _refusal(label, value, "a name or a number")
    return str(value)


def _option(check: Callable[[Any, str], Any], empty: Callable[[], Any] = lambda: None) -> Any:
    return field(default_factory=empty, metadata={"check": check})


@dataclass(frozen=True)
class TableOptions:
    """The one declaration of the table options. ``load`` describes each.

    Only a file gives ``titles``: those that its table had when the mapping was saved. ``dismissed``
    are the titles that were ignored on top of that file.
    """

    sheet: str | int | None = _option(_name_or_number)
    parts: Any = _option(lambda source, _: source)
    instance: str | int | None = _option(_name_or_number)
    encoding: str | None = _option(_name_or_number)
    header_row: int | None = _option(_row_number)
    first_row: str | None = _option(OneOf("header", "sizes", "times"))
    jobs_in: str | None = _option(OneOf("rows", "columns"))
    decimal: str | None = _option(OneOf("point", "comma"))
    date_order: str | None = _option(OneOf("dmy", "mdy"))
    machines: tuple[str, ...] | None = _option(_texts)
    times_per: tuple[Basis, ...] | None = _option(_times_per)
    strict: bool | None = _option(yes_or_no)
    titles: tuple[str, ...] | None = _option(_texts)
    columns: Mapping[str, str] = _option(_columns, dict)
    units: Mapping[str, str] = _option(_units, dict)
    read_as: Mapping[tuple[str, str], str] = _option(_read_as, dict)
    assume: Mapping[str, str] = _option(_assume, dict)
    skip: tuple[tuple[str, str], ...] = _option(_skip, tuple)
    ignore: tuple[str, ...] = _option(_texts, tuple)
    dismissed: tuple[str, ...] = ()

    @classmethod
    def checked(cls, given: Mapping[str, Any]) -> "TableOptions":
        """The options from a user's values. None stands for one that is not given."""
        return cls(
            **{
                each.name: each.metadata["check"](given[each.name], option(each.name))
                for each in fields(cls)
                if each.metadata and given.get(each.name) is not None
            }
        )

    def given(self) -> dict[str, Any]:
        """The options that are set."""
        given = {key: value for key, value in vars(self).items() if value is not None}
        return {
            key: value
            for key, value in given.items()
            if not isinstance(value, tuple | dict) or value
        }

    def over(self, earlier: "TableOptions") -> "TableOptions":
        """These options on top of a file's. Those that can be repeated add to the file's own."""
        claimed = {*self.columns.values(), *self.ignore}
        kept = {role: title for role, title in earlier.columns.items() if title not in claimed}
        # To ignore a column that has gone is to say that it is no longer expected.
        return replace(
            replace(earlier, **self.given()),
            dismissed=self.ignore,
            columns={**kept, **self.columns},
            units={**earlier.units, **self.units},
            read_as={**earlier.read_as, **self.read_as},
            assume={**earlier.assume, **self.assume},
            skip=(*earlier.skip, *self.skip),
            ignore=(*earlier.ignore, *self.ignore),
        )

    def wanted_machines(self, titles: Sequence[str] = ()) -> list[str]:
        """The names or numbers that the user gave for Ma and Mb; empty if there are none.

        One of the ``titles`` may have a comma of its own.
        """
        if self.machines is None or len(self.machines) == 2:
            return list(self.machines or ())
        pieces = ",".join(self.machines).split(",")
        for cut in range(1, len(pieces)):
            pair = [",".join(side).strip() for side in (pieces[:cut], pieces[cut:])]
            if len(pieces) == 2 or set(pair) <= set(titles):
                return pair
        example = option("machines", "1,2")
        raise InputError(f"{option('machines')} takes two numbers or names, such as {example}.")


OPTION_NAMES = [each.name for each in fields(TableOptions) if each.metadata]


def numbered(names: Sequence[str], offered: Iterable[int] | None = None) -> str:
    """Choices as a message lists them: all, or those at some indices."""
    indices = range(len(names)) if offered is None else offered
    return some_of([f"{at + 1} = {names[at]}" if names[at] else str(at + 1) for at in indices], 32)


def pick_instance(wanted: str | int | None, names: Sequence[str]) -> tuple[int, list[str]]:
    """The index of the instance to read, in a file that may hold several, and a note on it."""
    if wanted is None and len(names) > 1:
        raise InputError(
            f"it holds {len(names)} instances. "
            f"Pick one with {option('instance')}: {numbered(names)}."
        )
    chosen = 0 if wanted is None else pick(wanted, names, "instance")
    note = f"instance {names[chosen] or chosen + 1} of {len(names)}"
    return chosen, [note] if len(names) > 1 else []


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
