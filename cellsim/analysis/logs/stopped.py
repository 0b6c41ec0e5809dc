"""What becomes of the jobs that are unfinished when a model is stopped."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence

from cellsim.model.results.activities import WAIT
from cellsim.model.results.log_rows import LogRow, PartKey


def waits_until_the_stop(
    rows: Sequence[LogRow], waiting: Collection[PartKey], now: float
) -> Iterator[LogRow]:
    """Each of these jobs waits for the resource to which most others went next.

    If none has ever gone on from where it was last, it is taken to be finished.
    """
    if not waiting:
        return
    last: dict[PartKey, LogRow] = {}
    went_on: dict[str, Counter[str]] = defaultdict(Counter)
    for row in sorted(rows, key=lambda row: (row.start, row.finish)):
        if not row.part:
            continue
        before = last[row.part].resource if row.part in last else ""  # an arrival has none
        if row.resource != before:
            went_on[before][row.resource] += 1
        last[row.part] = row
    for part, row in last.items():
        if part in waiting and went_on[row.resource]:
            ((resource, _),) = went_on[row.resource].most_common(1)
            yield LogRow(resource, part, WAIT, row.finish, now)
