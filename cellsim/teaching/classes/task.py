"""What every kind of task has: a cell for each student, a sheet, and a way to assess it."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from enum import Enum, auto
from typing import Any, NamedTuple

import numpy as np

from cellsim.io.tables.grid import Grid
from cellsim.model.scenario import Scenario
from cellsim.model.settings import SETTINGS
from cellsim.teaching.sheet_file import StudentSheet


class Design(NamedTuple):
    """What the cells of one assignment share.

    ``choices`` has the values from which each time is drawn, and ``settings`` the cell's other
    settings, by their keywords.
    """

    job_count: int = 7
    choices: Mapping[str, Sequence[float]] = {
        "pa": list(range(1, 13)),
        "pb": list(range(1, 13)),
        "t_ab": list(range(2, 6)),
        "t_ba": list(range(2, 6)),
    }
    settings: Mapping[str, Any] = {}


class Exercise(NamedTuple):
    """One student's numbers. ``target`` is a throughput, in parts an hour."""

    pa: Sequence[float]
    pb: Sequence[float]
    t_ab: float
    t_ba: float
    loading_time: float = 0
    unloading_time: float = 0
    target: float = 0
    settings: Mapping[str, Any] = {}

    @property
    def cell(self) -> Scenario:
        """The cell with these times. They are in minutes, unless the settings say otherwise."""
        times = self._asdict()
        del times["target"], times["settings"]
        return Scenario(**{**times, "time_unit": "min", **self.settings})


class Worth(Enum):
    """What one answer is worth."""

    RIGHT = auto()
    EARNS_MARKS = auto()  # though it is not the key's
    WRONG = auto()

    @classmethod
    def on(cls, earns_marks: object, is_right: object) -> "Worth":
        """The verdict on an answer."""
        if not earns_marks:
            return cls.WRONG
        return cls.RIGHT if is_right else cls.EARNS_MARKS


class GivenAnswer(NamedTuple):
    """What a student has written into one cell."""

    text: str
    verdict: Worth


class Assessment(NamedTuple):
    """A score from 0 to 1, sentences for the student, and the mistakes to count for the class.

    ``answers`` are keyed by their row's label and their column's title. ``unread`` has those of
    their texts that could not be understood.
    """

    score: float
    feedback: Sequence[str]
    mistakes: Sequence[str] = ()
    answers: Mapping[tuple[str, str], GivenAnswer] = {}
    unread: Sequence[str] = ()
    is_blank: bool = False


NOTHING_FILLED_IN = Assessment(0, ["Nothing is filled in."], is_blank=True)


class Task(NamedTuple):
    """A kind of task. ``sheet`` is told whether to fill in the answers.

    A task without ``job_counts`` has only its usual design. With another design, a cell may have
    ``weaknesses``: clauses on what it fails to test.
    """

    new_exercise: Callable[[Design, "np.random.Generator"], Exercise]
    sheet: Callable[[Exercise, bool], StudentSheet]
    assess: Callable[[Exercise, Grid], Assessment]
    job_counts: range = range(0)
    weaknesses: Callable[[Exercise], Iterable[str]] = lambda _: ()


def idle_settings(exercise: Exercise, outcome: Callable[[Scenario], object]) -> Iterator[str]:
    """A clause for each setting without which the cell would have the same outcome."""
    cell = exercise.cell
    settings = [SETTINGS[name] for name in exercise.settings if SETTINGS[name].feature]
    with_all = outcome(cell) if settings else None
    for each in settings:
        if outcome(cell.replace(**{each.keyword: each.default})) == with_all:
            yield f"{each.key}={exercise.settings[each.keyword]} changes no time"
