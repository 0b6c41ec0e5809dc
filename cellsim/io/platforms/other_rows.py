"""The rows of a class list or a gradebook that are no student's."""

import re
from collections.abc import Sequence

from cellsim.io.tables import meanings

# What stands first in the rows that a gradebook adds, and in those of its dummy students.
NO_STUDENT = re.compile(
    r"(?i)points possible|(?:manual|automatic) posting|muted|student,? test|test student"
    r"|(?:\d+ )?(?:students|participants)"
)
# A line that stands alone between the ids, such as "Group A" or "Monday".
HEADING = re.compile(
    r"(?i).*:|(?:group|gruppe|team|section|lab|tutorial) \w+|(?:mon|tues|wednes|thurs|fri)day"
)
# How the names of Blackboard's and Brightspace's dummies end.
_ENDINGS_OF_A_DUMMY = ("_previewuser", "demo.student")


def is_no_student(row: Sequence[str]) -> bool:
    """Whether a row that is not blank is a heading, a total, or a platform's own."""
    cells = list(filter(None, row))
    label = cells[0]
    name_in_two_cells = " ".join(cells[:2])
    without_a_count = re.sub(r"[:\s]+\d+$", "", label)
    return (
        any(NO_STUDENT.fullmatch(each) for each in (label, name_in_two_cells))
        or (len(cells) == 1 and HEADING.fullmatch(label) is not None)
        or any(cell.casefold().endswith(_ENDINGS_OF_A_DUMMY) for cell in cells)
        or meanings.names_a_total(without_a_count)
    )
