"""A table that has been read, as the search for doubts looks at it."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from cellsim.io.tables.detect.survey import Survey
from cellsim.io.tables.grid import SAMPLE
from cellsim.io.tables.mapping import SETUPS, STATED, Mapping
from cellsim.io.tables.read.cells import without_pieces
from cellsim.io.tables.read.jobs import Reading
from cellsim.io.tables.read.rows import NO_ROW
from cellsim.io.tables.values.numbers import BLANKS, rough_value
from cellsim.messages.errors import shorten
from cellsim.model.doubts import Choice, Doubt
from cellsim.model.time.clock import Floats


class Suspicion(NamedTuple):
    """A question about a column that was left aside, and the uses that it may have."""

    question: str
    choices: list[Choice]


class Case:
    """A table, its mapping and its jobs; and the choices that several kinds of doubt offer."""

    def __init__(self, survey: Survey, mapping: Mapping, reading: Reading) -> None:
        self.survey = survey
        self.mapping = mapping
        self.reading = reading
        self.table = survey.table
        self.options = survey.options
        self.scenario = reading.scenario

    @cached_property
    def unused(self) -> list[int]:
        """The columns that have no role, and that the user has not dismissed."""
        settled = self.mapping.used() | self.mapping.ignored
        return [at for at in self.survey.columns if at not in settled]

    def cells(self, at: int) -> list[str]:
        """The first jobs' cells in a column."""
        cells: list[str] = self.table.body.cells[self.reading.rows.first[:SAMPLE], at].tolist()
        return cells

    def texts(self, at: int) -> list[str]:
        """The different texts that a column has in the rows that were planned."""
        rows = np.union1d(self.reading.rows.on_ma, self.reading.rows.on_mb)
        return list(dict.fromkeys(self.table.body.cells[rows[rows != NO_ROW], at].tolist()))

    def numbers(self, at: int) -> Floats:
        """The first jobs' numbers in a column, with 0 for a blank; none if a cell is no number."""
        cells = ["0" if cell in BLANKS else without_pieces(cell) for cell in self.cells(at)]
        numbers = np.array(list(map(rough_value, cells)))
        return numbers if np.isfinite(numbers).all() else numbers[:0]

    def is_stated(self, role: str) -> bool:
        """Whether the user has said which column has a role."""
        return self.mapping.columns[role].reason == STATED

    def doubt(self, at: int, question: str, *choices: Choice) -> Doubt:
        """A doubt about a column."""
        return Doubt(shorten(self.table.label(at), 100), question, list(choices))

    def ignoring(self, at: int) -> Choice:
        """The choice to leave a column aside."""
        return Choice.of("it does not matter", ignore=self.table.reference(at))

    def using(self, means: str, role: str, at: int, **more: str) -> Choice:
        """The choice to give a column a role. Another column that has it is then left aside."""
        roles = SETUPS if role == "setup" else [role]
        holders = [self.mapping.columns[each].at for each in roles if each in self.mapping.columns]
        displaced = [self.table.reference(each) for each in dict.fromkeys(holders)]
        return Choice.of(
            means, columns=f"{role}={self.table.reference(at)}", ignore=displaced, **more
        )

    def units_of_a_due_date(self, at: int) -> list[Choice]:
        """The choices for what the bare numbers of a column of due dates count."""
        title = self.table.reference(at)
        units = [self.scenario.time_unit or "min"]
        if self.scenario.time_unit:
            units.insert(0, "h")
        if self.scenario.start:
            units.insert(0, "days")
        return [
            Choice.of(f"they count {unit} from the start", units=f"{title}={unit}")
            for unit in dict.fromkeys(units)
        ]
