"""Runs of order books beside the same from `reference`, and a calendar to count on."""

from datetime import datetime, timedelta
from functools import cache
from typing import NamedTuple

import reference
from cells import running_books

import cellsim

MONDAY = datetime(2027, 1, 11, 6)
# With hours as the unit, hour k of the cell's clock is the k-th of these.
SHIFTS = {"start": MONDAY, "shifts": "Mon-Fri 06:00-14:00", "time_unit": "h"}


def begins_at(hour):
    days, into = divmod(int(hour), 8)
    weeks, days = divmod(days, 5)
    return MONDAY + timedelta(weeks=weeks, days=days, hours=into)


def ends_at(hour):
    return begins_at(hour - 1) + timedelta(hours=1) if hour else MONDAY


class Job(NamedTuple):
    name: str
    parts: list
    release: int
    due: int | None

    @property
    def last_lot(self):
        """Its parts for Ma, or else those that wait in Bb."""
        return [part for part in self.parts if not part["waits"]] or self.parts

    @property
    def finish(self):
        return self.parts[-1]["X"]

    @property
    def is_late(self):
        return self.due is not None and self.finish > self.due


class Worked(NamedTuple):
    book: dict
    result: cellsim.Result
    parts: list
    jobs: list

    @property
    def makespan(self):
        return self.parts[-1]["X"]


def worked(book, optimizer="random", **more):
    result = cellsim.run(cellsim.Scenario(**book, **more), optimizer)
    order = [int(name[1:]) - 1 for name in result.sequence]
    parts = reference.order_book(order, **book)

    def value(key, job):
        return book[key][job] if book.get(key) else None

    def job_at(job):
        has_begun = value("done", job) or value("done_a", job)
        release = 0 if has_begun else value("release", job) or 0
        own = [part for part in parts if part["job"] == job]
        return Job(f"J{job + 1}", own, release, value("due", job))

    return Worked(book, result, parts, list(map(job_at, order)))


@cache
def _books():
    return list(running_books(60, fewest_jobs=2, seed=11))


def worked_book(number, **more):
    return worked(_books()[number], **more)
