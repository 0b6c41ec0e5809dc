"""All that a chart, a video or a page shows: activities, with their words and colours."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from cellsim.analysis.critical_path import Leg
from cellsim.analysis.own_run import OwnRecord
from cellsim.analysis.run_record import RunRecord
from cellsim.messages.errors import shorten
from cellsim.messages.wording import amount, date_words
from cellsim.model.results.activities import Activities
from cellsim.model.time.calendar import Calendar
from cellsim.model.time.clock import TICKS_PER_UNIT, Ints
from cellsim.report import palette
from cellsim.report.floor_plan import FloorPlan, floor_plan
from cellsim.report.short_names import ShortNames, short_names
from cellsim.report.text.descriptions import noun_for_parts, subtitle


@dataclass(frozen=True, eq=False)
class Picture:
    """The activities of one run or one log, ready to be shown.

    Attributes
    ----------
    name, subtitle
        What it is, and a line on how it came about.
    makespan
        That time in words.
    colours, families
        An index in ``palette.FILLS`` for each job, and for each family if the colours go by those.
    noun, pallets
        What the things that move are called, and how many pallets there are for them, if any.
    path, run
        The layers that only a run has: its critical path, and its releases and due dates.
    """

    activities: Activities
    name: str
    subtitle: str
    makespan: str
    colours: Ints
    time_unit: str = ""
    calendar: Calendar | None = None
    families: Mapping[str, int] = field(default_factory=dict)
    noun: str = "job"
    pallets: int | None = None
    path: tuple[Leg, ...] = ()
    run: RunRecord | None = None

    @property
    def title(self) -> str:
        """Its name, and when it ends."""
        return f"{shorten(self.name, 44)}: {self.ending}"

    @property
    def ending(self) -> str:
        """The makespan or, with a calendar, the date of the finish."""
        if self.calendar:
            return f"finished {self.instant_words(self.activities.end, is_end=True)}"
        return f"makespan {self.makespan}"

    @cached_property
    def short_names(self) -> ShortNames:
        """The jobs' names for bars and tiles."""
        return short_names(self.activities.jobs)

    @property
    def has_long_times(self) -> bool:
        """Whether chance has given the times more decimals than matter."""
        return round(self.activities.end, 3) != self.activities.end

    @property
    def has_due_dates(self) -> bool:
        """Whether a chart needs a row for them."""
        return self.run is not None and self.run.scenario.book.has_due_dates

    @property
    def horizon(self) -> float:
        """Where a chart ends: with the last job, or at a due date that is not much later."""
        return self.run.jobs.horizon() / TICKS_PER_UNIT if self.run else self.activities.end

    def floor_plan(self, width: int) -> FloorPlan:
        """Where its stages stand on a floor of this width."""
        activities = self.activities
        return floor_plan(
            activities.route,
            activities.queues,
            has_pallets=bool(self.pallets),
            has_arrows=activities.is_one_way,
            width=width,
        )

    def instant_words(self, time: float, is_end: bool = False) -> str:
        """An instant as a date if there is a calendar, and else as a time."""
        if not self.calendar:
            return amount(time, self.time_unit)
        moment = self.calendar.date_at(round(time * TICKS_PER_UNIT), is_end)
        return date_words(moment, self.calendar.start)


class Show(NamedTuple):
    """One picture, or several that play on one clock, with the heading above them all."""

    pictures: Sequence[Picture]
    name: str
    subtitle: str

    @classmethod
    def of(cls, picture: Picture) -> "Show":
        """A picture by itself."""
        return cls([picture], picture.name, picture.subtitle)

    @property
    def begin(self) -> float:
        """When the clock starts."""
        return min(picture.activities.begin for picture in self.pictures)

    @property
    def end(self) -> float:
        """When the last of them is over."""
        return max(picture.activities.end for picture in self.pictures)


def picture_of(record: RunRecord, critical_path: bool = True) -> Picture:
    """The picture of a run."""
    scenario = record.scenario
    words = subtitle(record.solution, record.realization)
    if isinstance(record, OwnRecord):
        words = f"{shorten(record.cell_name, 24)} {record.departure}; no proof holds for it"
    return Picture(
        record.activities,
        scenario.name or "Cell",
        words,
        record.in_words(record.makespan),
        palette.colours_by_job(scenario, record.solution.order),
        scenario.time_unit,
        scenario.calendar,
        palette.family_colours(scenario),
        noun_for_parts(scenario),
        # The floor counts pallets by the parts in process, and one brought by hand has none.
        None if scenario.book.has_one_machine_jobs else scenario.pallets,
        record.critical_path.legs if critical_path else (),
        record,
    )
