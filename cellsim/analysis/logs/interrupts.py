"""A breakdown by SimPy's interrupt ends an activity, but its job stays on the machine."""

from collections.abc import Sequence

from cellsim.model.results.activities import STOPS, WORK
from cellsim.model.results.log_rows import LogRow, PartKey


def with_jobs_kept_during_stops(rows: Sequence[LogRow]) -> list[LogRow]:
    """Work that ends as a stop begins, and goes on as that ends, has only paused for it."""
    kept = list(rows)
    stops = {
        (row.resource, row.start, row.finish): at
        for at, row in enumerate(rows)
        if row.kind in STOPS
    }
    if not stops:
        return kept
    last_work: dict[PartKey, LogRow] = {}
    for row in sorted(rows, key=lambda row: row.start):
        if row.kind != WORK or not row.part:
            continue
        before = last_work.get(row.part)
        last_work[row.part] = row
        if not before or before.resource != row.resource:
            continue
        at = stops.pop((row.resource, before.finish, row.start), None)
        if at is not None:
            kept[at] = kept[at]._replace(part=row.part)
            kept.append(before._replace(start=before.finish, finish=row.start))
    return kept
