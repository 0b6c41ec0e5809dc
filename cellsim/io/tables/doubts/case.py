"""A table that has been read, as the search for doubts looks at it."""

from functools import cached_property

from cellsim.io.tables.detect import dates
from cellsim.io.tables.detect.survey import Survey
from cellsim.io.tables.grid import SAMPLE
from cellsim.io.tables.mapping import SETUPS, Mapping
from cellsim.io.tables.read.jobs import Reading
from cellsim.messages.errors import shorten
from cellsim.model.doubts import Choice, Doubt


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

    def a_start(self, at: int) -> dict[str, str]:
        """The options that give the cell a calendar for a column's dates."""
        settings = {"start": dates.first_day(self.survey, at)}
        return settings if self.scenario.time_unit else settings | {"changes": "time_unit=min"}

    def units_of_a_due_date(self, at: int) -> list[Choice]:
        """The choices for what the bare numbers of a column of due dates count."""
        title = self.table.reference(at)
        own = self.scenario.time_unit or "min"
        units = [own]
        if self.scenario.time_unit:
            units = list(dict.fromkeys(["days", "h", own] if self.scenario.start else ["h", own]))
        return [
            Choice.of(f"they count {unit} from the start", units=f"{title}={unit}")
            for unit in units
        ]
