"""A plan that was written before, to hold a new one against."""

from datetime import datetime
from pathlib import Path
from typing import NamedTuple

# A date if the plan has a calendar, and else a time on the cell's clock.
Moment = datetime | float


class EarlierJob(NamedTuple):
    """One row of an earlier plan."""

    start: Moment
    finish: Moment
    is_late: bool


class EarlierPlan(NamedTuple):
    """``jobs`` are by name, in their sequence. ``has_seconds`` is false for dates without them."""

    file: Path | None
    jobs: dict[str, EarlierJob]
    has_seconds: bool = True
