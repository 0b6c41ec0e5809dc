"""Tells a row of totals from a job. Only a name or a missing name can mark one, never a guess."""

import re

import numpy as np

from cellsim.io.tables import meanings
from cellsim.io.tables.grid import DATA
from cellsim.messages.errors import JobError, shorten
from cellsim.model.time.clock import Floats

SKIPPED_THE_TOTALS = "skipped the totals row"


def is_a_total(names: list[str] | None, times: Floats, origin: str, sums_others_too: bool) -> bool:
    """Whether the last row is a total: it must hold the sums, and be named so or not at all.

    If it ``sums_others_too``, such as hidden rows, its name is enough.
    """
    if not names:
        return False
    name = names[-1]
    is_named_so = meanings.names_a_total(name)
    is_marked = not name or meanings.may_name_a_total(name)
    if (is_marked and _adds_up(times)) or (is_named_so and sums_others_too):
        return True
    if is_named_so and origin != DATA:
        raise JobError(
            f"it is named '{name}', but its times are not the sums of the others. "
            "Delete it if it is a total, or rename it if it is a job.",
            len(times) - 1,
        )
    return False


def notes_on_summaries(
    names: list[str] | None, times: Floats, origin: str, is_plain: bool
) -> list[str]:
    """Refuse a job that is more likely a sum or an average. In Python data, every item is a job.

    A table ``is_plain`` if it has cellsim's own titles, which people give to a list of jobs only.
    """
    notes = []
    last = len(times) - 1
    if last > 1 and times[-1].all() and _adds_up(times):
        if names and _last_stands_out(names) and origin != DATA and not is_plain:
            raise JobError(
                f"{shorten(names[-1])!r} holds the sums of the others. If it is a total, call it "
                "Total. If it is a job, move it up a row.",
                last,
            )
        subject = repr(shorten(names[-1])) if names else "the last row"
        notes.append(f"read {subject} as a job, though it is the sum of the others")
    if names and (summary := meanings.first_summary(names)):
        if origin != DATA:
            advice = "Delete it if it sums up other rows, or rename it if it is a job."
            raise JobError(f"'{summary}' looks like no job. {advice}", names.index(summary))
        notes.append(f"read '{summary}' as a job")
    return notes


def _adds_up(times: Floats) -> bool:
    return len(times) > 1 and np.allclose(times[:-1].sum(axis=0), times[-1], rtol=1e-9, atol=0)


def _last_stands_out(names: list[str]) -> bool:
    """Whether a plain word stands below names with digits, as a total does in any language."""
    *others, last = names[-21:]
    is_a_word = last.isalpha() and len(last) > 3
    return is_a_word and len(others) > 2 and all(re.search(r"\d|^.$", each) for each in others)
