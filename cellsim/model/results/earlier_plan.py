"""A plan that was written before, to hold a new one against."""

from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from cellsim.model.doubts import Choice

# A date if the plan has a calendar, and else a time on the cell's clock.
Moment = datetime | float


class EarlierJob(NamedTuple):
    """One row of an earlier plan. A spreadsheet's user may have taken the quantity away."""

    start: Moment
    finish: Moment
    is_late: bool
    quantity: float | None = None
    only: str | None = None


class EarlierPlan(NamedTuple):
    """A plan that was issued, and what there is to say about going on from it.

    Attributes
    ----------
    jobs, queue
        By name, in their sequence; and those that waited for Mb at its start, in their order.
    has_seconds
        False for dates without them.
    first, set_up_for
        The jobs that it was told to take first; and by machine, the family that it began with.
    proposal
        The settings for what it has on the machines at the new start.
    """

    file: Path | None
    jobs: dict[str, EarlierJob]
    has_seconds: bool = True
    queue: tuple[str, ...] = ()
    first: tuple[str, ...] = ()
    set_up_for: tuple[tuple[str, str], ...] = ()
    warnings: tuple[str, ...] = ()
    proposal: Choice | None = None
