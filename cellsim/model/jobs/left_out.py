"""The jobs that a source lists, but that are not planned."""

from typing import NamedTuple

FINISHED = "finished"
CANCELLED = "cancelled"


class LeftOut(NamedTuple):
    """``reason`` is ``FINISHED``, ``CANCELLED``, or the table's own word, such as On hold."""

    name: str
    family: str
    reason: str = ""
