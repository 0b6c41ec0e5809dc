"""Cells that say more than a number: 5 min, 1 h 30 min, 4:30 and 0:04:30."""

import re
from collections.abc import Sequence
from datetime import timedelta
from typing import NamedTuple

from cellsim.io.tables.values.units import unit_named
from cellsim.messages.errors import JobError
from cellsim.model.time.units import HOUR, MINUTE, SECOND, Unit

_CLOCK = re.compile(
    r"(?:([0-9]{1,6}) days?,? )?([0-9]{1,9}):([0-5][0-9])(?::([0-5][0-9]))?([.,][0-9]+)?"
    r"(?: ?(h|min))?"
)
_NUMBER_AND_UNIT = re.compile(
    r"([+-]?[.,]?\d[\d.,\uff0e]{0,30}(?:[eE][+-]?[0-9]+)?)\s?([^\W\d].{0,30})"
)
_FRACTION_AND_UNIT = re.compile(
    r"(?:([0-9]{1,6}) )?([0-9]{1,3})/([1-9][0-9]{0,2}) ?([^\W\d].{0,30})"
)
_IN_PARTS = re.compile(
    r"(?:PT)?(?:([0-9]{1,6}) ?[hH](?:rs?)? ?)?(?:([0-9]{1,6}) ?(?:min|m|M) ?)?"
    r"(?:([0-9]{1,6}(?:\.[0-9]+)?) ?(?:sec|s|S))?"
)


class Clock(NamedTuple):
    """The fields of a cell such as 1 day, 0:04:30.5. One that is not there is empty."""

    days: str
    first: str
    second: str
    third: str
    fraction: str
    unit: str


def clock_in(cell: str) -> Clock | None:
    """The fields, if the cell is written with colons, or in parts such as 1 h 30 min."""
    if found := _CLOCK.fullmatch(cell):
        return Clock(*found.groups(""))
    found = _IN_PARTS.fullmatch(cell)
    if found and sum(map(bool, found.groups())) + cell.startswith("PT") > 1:
        hours, minutes, seconds = found.groups("0")
        return Clock("", hours, minutes, seconds, fraction=".0", unit="")
    return None


def number_and_unit(cell: str) -> tuple[str, Unit | None]:
    """Split 5 min into its two parts. Any other cell comes back whole, with no unit."""
    found = _NUMBER_AND_UNIT.fullmatch(cell)
    # 5S and 3D are names, and 5 m is a length.
    if found and not re.fullmatch("[A-Zm]", found[2]) and (unit := unit_named(found[2])):
        return found[1], unit
    if "/" in cell and (found := _FRACTION_AND_UNIT.fullmatch(cell)) and unit_named(found[4]):
        whole, above, below = map(int, found.groups("0")[:3])
        return number_and_unit(f"{whole + above / below:.12f} {found[4]}")
    return cell, None


def duration_text(duration: timedelta) -> str:
    """A duration as text that can be read in one way only."""
    seconds, micro = divmod(abs(duration) // timedelta(microseconds=1), 10**6)
    sign = "-" if duration < timedelta(0) else ""
    return f"{sign}{seconds // 3600}:{seconds // 60 % 60:02}:{seconds % 60:02}.{micro:06}"


def seconds_of(clock: Clock, form: Unit | None, title_unit: Unit | None, index: int) -> float:
    """The length of a clock's reading.

    ``form`` and ``title_unit`` are what its title says: (mm:ss) or (h:mm), and (min) or (h).
    """
    fields = [clock.first, clock.second, clock.third or "0"]
    if not clock.third and _first_field(clock, form, title_unit, index) == MINUTE:
        fields = ["0", clock.first, clock.second]
    hours, minutes, seconds = map(float, fields)
    fraction = float("0" + clock.fraction.replace(",", "."))
    return int(clock.days or 0) * 86400 + hours * 3600 + minutes * 60 + seconds + fraction


def _first_field(clock: Clock, form: Unit | None, title_unit: Unit | None, index: int) -> Unit:
    """What the 4 of 4:30 counts. A title's form outweighs a spreadsheet, which assumes hours."""
    if clock.fraction:
        return MINUTE
    if form:
        return form
    if clock.unit == "min":
        return MINUTE
    if title_unit == HOUR or (clock.unit == "h" and title_unit not in (MINUTE, SECOND)):
        return HOUR
    raise JobError(
        f"is '{clock.first}:{clock.second}', which could be minutes and seconds, or hours and "
        "minutes. Put (mm:ss) or (h:mm) in the machines' titles, or write it like 0:04:30.",
        index,
    )


def were_typed_as_minutes(clocks: Sequence[tuple[int, Clock]]) -> bool:
    """Whether a spreadsheet made 4:30:00 of the 4:30 that was typed under (mm:ss).

    ``clocks`` has the index and the fields of each cell with three fields under such a title.
    """
    if any(clock.third != "00" or clock.fraction for _, clock in clocks):
        return False
    timed = [(index, clock) for index, clock in clocks if int(clock.first) or int(clock.second)]
    with_hours = [(index, clock) for index, clock in timed if int(clock.first)]
    if with_hours and len(with_hours) < len(timed):
        index, clock = with_hours[0]
        raise JobError(
            f"is '{clock.first}:{clock.second}:00' under a title that says mm:ss. If it means "
            f"{int(clock.first)} min {int(clock.second)} s, format the times as h:mm; if it "
            "means hours, write h:mm:ss in the title.",
            index,
        )
    return bool(with_hours)
