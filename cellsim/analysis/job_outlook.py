"""What many replications say about each job of an order book."""

from datetime import date, datetime
from typing import NamedTuple

import numpy as np

from cellsim.model.results.estimate import Chance
from cellsim.model.results.solution import SolutionRecord
from cellsim.model.time.clock import NEVER, Floats, to_ticks, to_units

PROMISED_SHARE = 0.95


class JobOutlook(NamedTuple):
    """One job over many replications.

    Attributes
    ----------
    due, on_time
        Its due date, and its chance of being finished by then; both None if it has none.
    mean_finish, promise
        Its mean finish, and the finish that it makes in 95% of the replications.
    due_at, promise_at
        The same as dates, if there is a calendar.
    """

    job: str
    due: float | None
    on_time: Chance | None
    mean_finish: float
    promise: float
    due_at: date | None = None
    promise_at: datetime | None = None


def job_outlooks(
    solution: SolutionRecord, finishes: Floats, confidence: float
) -> tuple[JobOutlook, ...]:
    """``finishes`` has a row for each job in sequence, and a column for each replication."""
    scenario = solution.scenario
    due = scenario.book.due[solution.order]
    ticks = to_ticks(finishes)
    times_met = (ticks <= due[:, None]).sum(axis=1).tolist()
    promises = np.quantile(ticks, PROMISED_SHARE, axis=1, method="inverted_cdf").astype(np.int64)
    means = finishes.mean(axis=1).tolist()
    outlooks = []
    for place, job in enumerate(solution.sequence):
        outlook = JobOutlook(job, None, None, means[place], to_units(promises[place]))
        if due[place] != NEVER:
            chance = Chance(times_met[place], finishes.shape[1], confidence)
            outlook = outlook._replace(due=to_units(due[place]), on_time=chance)
        outlooks.append(outlook)
    if scenario.calendar is None:
        return tuple(outlooks)
    dates = scenario.due_dates(solution.order), scenario.calendar.dates_at(promises, is_end=True)
    return tuple(
        outlook._replace(due_at=due_at, promise_at=promise_at)
        for outlook, due_at, promise_at in zip(outlooks, *dates, strict=True)
    )
