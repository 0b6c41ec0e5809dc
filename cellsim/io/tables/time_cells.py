"""From a table's cells to times in one unit."""

import numpy as np

from cellsim.io.tables import numbers, words
from cellsim.io.tables.grid import DATA, SHEET
from cellsim.messages.errors import InputError, JobError
from cellsim.model.clock import Floats
from cellsim.model.limits import MAX_TIME
from cellsim.model.times import what_is_wrong

# The decimal mark that goes with a separator. In the others a point is a decimal point for sure.
_USUAL_MARKS = {";": ",", ",": None, SHEET: None, DATA: None}


def parse_times(
    cells: list[str],
    titles: list[str],
    origin: str,
    decimal: str | None,
    time_unit: str,
    remarks: list[str],
) -> tuple[Floats, str]:
    """Read cells as times, with their unit. ``time_unit`` is the scenario's, if it has one."""
    known = words.unit_named(time_unit)
    stated = {unit for unit in map(words.unit_in, titles) if unit}
    if numbers.has_durations(cells):
        if time_unit and not known:
            raise InputError("the times are durations, so time_unit must be s, min or h.")
        unit = known or "min"
        times = numbers.parse_durations(cells, " ".join(titles)) / numbers.SECONDS_IN[unit]
        remarks.append(f"durations in {unit}")
    else:
        if len(units := stated | {known} - {""}) > 1:
            raise InputError(
                f"the titles and time_unit name different units, {' and '.join(sorted(units))}. "
                "Give all the times in one."
            )
        unit = min(stated, default="")
        times, assumed = numbers.parse_numbers(cells, _USUAL_MARKS.get(origin, "."), decimal)
        remarks += filter(None, [assumed])
    if len(wrong := np.flatnonzero((times < 0) | (times > MAX_TIME))):
        raise JobError(what_is_wrong(float(times[wrong[0]])), int(wrong[0]))
    return times, time_unit or unit
