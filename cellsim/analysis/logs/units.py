"""Shares a resource's activities out among its units, so that none does two things at once."""

from collections.abc import Sequence
from dataclasses import dataclass
from heapq import heapify, heappop, heappush
from math import isclose

from cellsim.model.results.activities import STOPS
from cellsim.model.results.log_rows import LogRow, PartKey


@dataclass(slots=True)
class _Visit:
    """Activities of one part that follow each other without a pause, and so need the same unit."""

    rows: list[LogRow]
    start: float
    finish: float


def by_unit(rows: Sequence[LogRow]) -> list[list[LogRow]]:
    """The activities of each unit. There are as few units as the overlaps allow, unless named."""
    # Of those that start together, what takes no time comes first, and then the outermost.
    rows = sorted(rows, key=lambda row: (row.start, row.finish > row.start, -row.finish))
    stops = [row for row in rows if row.kind in STOPS]
    others = [row for row in rows if row.kind not in STOPS]
    units = _as_named(others, stops) or _as_few_as_possible(others) or [[]]
    units = list(map(_without_overlaps, units))
    for stop in stops:
        units[_unit_that_stops(stop, units)].append(stop)
    return units


def _as_named(rows: list[LogRow], stops: list[LogRow]) -> list[list[LogRow]] | None:
    """None unless every activity names its unit, and no unit then has two jobs at once."""
    numbers = [row.unit for row in rows] + [stop.unit for stop in stops if stop.unit is not None]
    if not numbers or None in numbers:
        return None
    units: list[list[LogRow]] = [[] for _ in range(1 + max(each or 0 for each in numbers))]
    last_with_a_job: dict[int, LogRow] = {}
    for row in rows:
        unit = row.unit or 0
        units[unit].append(row)
        if row.part:
            before = last_with_a_job.get(unit)
            if before and before.part != row.part and not _is_over(before.finish, row.start):
                return None
            if not before or row.finish >= before.finish:
                last_with_a_job[unit] = row
    return units


def _is_over(finish: float, now: float) -> bool:
    """What ends at 0.1 + 0.2 is over at 0.3."""
    return finish <= now or isclose(finish, now, rel_tol=1e-14)


def _visits_of(rows: list[LogRow]) -> list[_Visit]:
    visits = []
    latest: dict[PartKey | None, _Visit] = {}
    for row in rows:
        visit = latest.get(row.part) if row.part else None
        # The same kind twice at once is two pieces of one job, on two units.
        is_a_twin = visit and visit.rows[-1].kind == row.kind and visit.rows[-1].finish > row.start
        if visit and visit.finish >= row.start and not is_a_twin:
            visit.rows.append(row)
            visit.finish = max(visit.finish, row.finish)
        else:
            latest[row.part] = _Visit([row], row.start, row.finish)
            visits.append(latest[row.part])
    # What has no job, such as charging, gets the first choice of the units that come free.
    return sorted(
        visits,
        key=lambda each: (each.start, each.finish > each.start, each.rows[0].part is not None),
    )


def _as_few_as_possible(rows: list[LogRow]) -> list[list[LogRow]]:
    units: list[list[LogRow]] = []
    free_since: list[float] = []
    free: list[int] = []
    busy: list[tuple[float, int]] = []
    for visit in _visits_of(rows):
        while busy and _is_over(busy[0][0], visit.start):
            heappush(free, heappop(busy)[1])
        if not free and units and visit.finish == visit.start:
            continue  # what takes no time is not worth a unit of its own
        if not free:
            unit = len(units)
            units.append([])
            free_since.append(0)
        elif visit.rows[0].part:
            unit = heappop(free)
        else:
            unit = max(free, key=lambda each: (free_since[each], -each))
            free.remove(unit)
            heapify(free)
        units[unit] += visit.rows
        free_since[unit] = visit.finish
        heappush(busy, (visit.finish, unit))
    return units


def _without_overlaps(rows: list[LogRow]) -> list[LogRow]:
    """Where one activity lies within another, as rework may within work, the outer one pauses."""
    done: list[LogRow] = []
    paused: list[LogRow] = []  # the innermost last, each with the start of what is left of it

    def finish_until(time: float) -> None:
        while paused and paused[-1].finish <= time:
            row = paused.pop()
            done.append(row)
            while paused and paused[-1].finish <= row.finish:
                paused.pop()
            if paused:
                paused[-1] = paused[-1]._replace(start=row.finish)

    for row in rows:
        finish_until(row.start)
        if paused and row.finish == row.start:
            continue
        if paused and paused[-1].start < row.start:
            done.append(paused[-1]._replace(finish=row.start))
        paused.append(row._replace(part=paused[-1].part) if paused and not row.part else row)
    finish_until(float("inf"))
    return done


def _unit_that_stops(stop: LogRow, units: list[list[LogRow]]) -> int:
    """The one that it names, or that has its job; or else the first that is not stopped already."""
    if len(units) == 1:
        return 0
    if stop.unit is not None and stop.unit < len(units):
        return stop.unit
    for number, rows in enumerate(units) if stop.part else ():
        if any(row.part == stop.part and row.start <= stop.start <= row.finish for row in rows):
            return number
    is_up = (
        not rows or rows[-1].kind not in STOPS or rows[-1].finish <= stop.start for rows in units
    )
    return next((number for number, is_free in enumerate(is_up) if is_free), 0)
