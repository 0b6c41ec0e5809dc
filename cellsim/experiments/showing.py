"""Writes pictures to a file: as a chart, a still, a video or a page."""

import os
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import partial
from numbers import Real
from pathlib import Path

import numpy as np

from cellsim.io.write.output_files import check_suffix, check_targets, write_all
from cellsim.messages.errors import InputError, option, shorten
from cellsim.model.time.calendar import wall_seconds
from cellsim.model.time.clock import TICKS_PER_UNIT
from cellsim.model.time.dates import checked_date
from cellsim.report import palette
from cellsim.report.picture import Picture, Show
from cellsim.report.player.watching import page_to_watch, why_not_to_watch
from cellsim.report.text.activity_summary import activity_summary
from cellsim.report.video.clip import DEFAULT_FPS, DEFAULT_SECONDS, DEFAULT_WIDTH, Clip

MOST_SIDE_BY_SIDE = 3
MOST_CHARTS = 12
MOVING = (".gif", ".mp4", ".html")
STILL = ".png"
CHARTS = (".png", ".svg", ".pdf")

Instant = float | str | date


@dataclass(frozen=True)
class Showing:
    """A file and how to fill it. A png is a still if there is an instant or ``is_animation``."""

    path: Path
    clip: Clip
    seconds: float | None
    at: Instant | None
    is_animation: bool

    @classmethod
    def checked(
        cls,
        file: str | os.PathLike[str],
        inputs: Collection[Path],
        *,
        is_animation: bool,
        seconds: float | None = None,
        fps: float = DEFAULT_FPS,
        width: int = DEFAULT_WIDTH,
        at: Instant | None = None,
    ) -> "Showing":
        """Refuse bad settings before any long work."""
        path = Path(file)
        suffixes = (*MOVING, STILL) if is_animation else (*CHARTS, *MOVING)
        suffix = check_suffix(path, "animation" if is_animation else "drawing", suffixes)
        if at is not None and suffix != STILL:
            raise InputError(f"{option('at')} is for a still. Name a png file.")
        clip = Clip(suffix, DEFAULT_SECONDS if seconds is None else seconds, fps, width)
        check_targets([path], inputs)
        return cls(path, clip, seconds, at, is_animation)

    @property
    def is_a_chart(self) -> bool:
        """Whether the file gets Gantt charts alone."""
        return self.clip.suffix in CHARTS and not self.is_animation and self.at is None

    def check_count(self, count: int) -> None:
        """Refuse more pictures than the file has room for."""
        most = MOST_CHARTS if self.is_a_chart else MOST_SIDE_BY_SIDE
        if count > most:
            raise InputError(
                f"at most {most} fit side by side in {self.path}, and there are {count:,}."
            )

    def write(self, show: Show) -> Path:
        """Write the file, or leave it as it was."""
        self.check_count(len(show.pictures))
        write_all({self.path: self._writer_of(show)})
        return self.path

    def _writer_of(self, show: Show) -> Callable[[Path], None]:
        if self.is_a_chart:
            return partial(_write_charts, show)
        if self.clip.suffix == STILL:
            return partial(self.clip.write_still, show, _time_of(self.at, show))
        if self.clip.suffix == ".html":
            return partial(write_text, watching_page(show, self.seconds))
        return partial(self.clip.write, show)


def write_text(text: str, path: Path) -> None:
    """Write a page."""
    path.write_text(text, encoding="utf-8", newline="\n")


def watching_page(show: Show, seconds: float | None = None) -> str:
    """The page that plays a show, with a summary of each of its pictures."""
    if reason := why_not_to_watch(show):
        raise InputError(f"{reason}. The Gantt chart and the video have no such limit.")
    return page_to_watch(show, summary_of(show), seconds)


def summary_of(show: Show) -> str:
    """Each picture's title, subtitle and figures."""
    return "\n\n\n".join(
        f"{each.title}\n{each.subtitle}\n\n{activity_summary(each)}" for each in show.pictures
    )


def side_by_side(pictures: Sequence[Picture], name: str, subtitle: str) -> Show:
    """Several pictures on one clock. A job has one colour in all of them."""
    if len(pictures) == 1:
        return Show.of(pictures[0])
    colour_of: dict[str, int] = {}
    for picture in pictures:
        for job, own in zip(picture.activities.jobs, picture.colours.tolist(), strict=True):
            is_first = picture is pictures[0]
            colour_of.setdefault(
                job, own if is_first else len(colour_of) % len(palette.JOB_COLOURS)
            )
    alike = [
        replace(
            each,
            colours=np.array([colour_of[job] for job in each.activities.jobs]),
            families=pictures[0].families,
        )
        for each in pictures
    ]
    return Show(alike, name, subtitle)


def _write_charts(show: Show, path: Path) -> None:
    # matplotlib loads slowly.
    from cellsim.report.charts.canvas import save_figure
    from cellsim.report.charts.gantt import gantt
    from cellsim.report.charts.stacked_gantt import stacked_gantt

    is_alone = len(show.pictures) == 1
    save_figure(gantt(show.pictures[0]) if is_alone else stacked_gantt(*show), path)


def _time_of(at: Instant | None, show: Show) -> float:
    """The instant of a still; by default it is halfway."""
    if at is None:
        return (show.begin + show.end) / 2
    first = show.pictures[0]
    try:
        time = float(at)  # type: ignore[arg-type]
    except (TypeError, ValueError):
        if not first.calendar or isinstance(at, Real):
            raise InputError(f"{option('at')} must be a number, not {shorten(repr(at))}.") from None
        wall = wall_seconds([checked_date(at, option("at"))])
        time = float(first.calendar.ticks_at(wall)[0] / TICKS_PER_UNIT)
    if not show.begin <= time <= show.end:
        span = f"{first.instant_words(show.begin)} to {first.instant_words(show.end, is_end=True)}"
        raise InputError(f"{option('at')} must be from {span}, not {shorten(str(at))}.")
    return time
