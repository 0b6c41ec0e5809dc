"""Draws logs from files, and sets logs and runs side by side."""

import os
from collections.abc import Mapping, Sequence
from copy import copy
from dataclasses import replace
from pathlib import Path
from typing import Any

from cellsim.analysis.own_run import OwnRecord
from cellsim.analysis.run_record import RunRecord
from cellsim.experiments.load_log import load_log, moved_rows
from cellsim.experiments.log import Log
from cellsim.experiments.showing import Instant, Showing, side_by_side
from cellsim.messages.errors import InputError, option
from cellsim.model.time.calendar import wall_seconds
from cellsim.model.time.clock import to_units
from cellsim.report.picture import Picture, Show, picture_of
from cellsim.report.video.clip import DEFAULT_FPS, DEFAULT_WIDTH


def draw(
    sources: Any,
    file: str | os.PathLike[str],
    *,
    at: Instant | None = None,
    seconds: float | None = None,
    fps: float = DEFAULT_FPS,
    width: int = DEFAULT_WIDTH,
    critical_path: bool = True,
) -> Path:
    """Draw a log or a run, or several of them on one time axis.

    Parameters
    ----------
    sources
        A ``Log``, a ``Result`` or a log's file; a list of these; or a dict of them by their names.
    file
        A png, svg or pdf for Gantt charts; a gif, an mp4 or an html page for up to three in motion.
    at
        Make the png a still of the floor at this time or date.
    seconds, fps, width
        How long it plays; a video's frames a second, and its width in pixels.
    critical_path
        Whether a run's chart shows that.

    Returns
    -------
    Path
        The file.

    Raises
    ------
    InputError
        If a log cannot be read, or the sources' times cannot stand on one axis.

    Examples
    --------
    >>> runs = {name: cellsim.run("johnson-fails", name) for name in ("johnson", "auto")}
    >>> cellsim.draw(runs, "race.html").name
    'race.html'
    """
    is_several = isinstance(sources, Mapping | list | tuple)
    items = (
        list(sources.values() if isinstance(sources, Mapping) else sources)
        if is_several
        else [sources]
    )
    inputs = [Path(each) for each in items if isinstance(each, str | os.PathLike)]
    showing = Showing.checked(
        file, inputs, is_animation=False, seconds=seconds, fps=fps, width=width, at=at
    )
    showing.check_count(len(items))
    loaded = [each if isinstance(each, Log | RunRecord) else load_log(each) for each in items]
    names = list(map(str, sources)) if isinstance(sources, Mapping) else None
    return showing.write(show_of(loaded, names, critical_path))


def show_of(
    items: Sequence[Log | RunRecord], names: Sequence[str] | None = None, critical_path: bool = True
) -> Show:
    """Logs and runs on one clock. By default, runs of one scenario are named by what differs."""
    if not items:
        raise InputError("there is nothing to draw.")
    pictures = [
        each._picture() if isinstance(each, Log) else picture_of(each, critical_path)
        for each in _on_one_clock(items)
    ]
    _check_one_clock(pictures)
    own_names = list(dict.fromkeys(picture.name for picture in pictures))
    if names is None and len(own_names) < len(pictures):
        names = _names_apart(items)
    if names:
        pictures = [
            replace(picture, name=name) for picture, name in zip(pictures, names, strict=True)
        ]
    what = "runs" if all(isinstance(each, RunRecord) for each in items) else "logs"
    return side_by_side(pictures, " and ".join(own_names), f"{len(pictures)} {what} on one clock")


def _names_apart(items: Sequence[Log | RunRecord]) -> list[str]:
    def name_of(item: Log | RunRecord) -> str:
        if isinstance(item, Log):
            return item.name or "Log"
        return item.cell_name if isinstance(item, OwnRecord) else item.solution.optimizer

    names = list(map(name_of, items))
    return (
        names
        if len(set(names)) == len(names)
        else [f"{at}. {name}" for at, name in enumerate(names, 1)]
    )


def _on_one_clock(items: Sequence[Log | RunRecord]) -> list[Log | RunRecord]:
    """Logs with dates all count from the earliest."""
    starts = [each._start for each in items if isinstance(each, Log) and each._start]
    moved: list[Log | RunRecord] = []
    for item in items:
        if isinstance(item, Log) and item._start and item._start != min(starts):
            later = copy(item)
            later._start = min(starts)
            calendar = later._calendar()
            assert calendar is not None
            shift = to_units(calendar.ticks_at(wall_seconds([item._start]))[0])
            later._rows, later._worked_out = moved_rows(item._rows, 1, shift), None
            later._begin = item._begin + shift
            moved.append(later)
        else:
            moved.append(item)
    return moved


def _check_one_clock(pictures: Sequence[Picture]) -> None:
    first = pictures[0]
    for other in pictures[1:]:
        if bool(first.calendar) != bool(other.calendar):
            dated, plain = (first, other) if first.calendar else (other, first)
            raise InputError(
                f"{dated.name} has dates, but {plain.name} has numbers. Say when those begin and "
                f"what they count, with {option('start')} and {option('time_unit')}."
            )
        if first.calendar and other.calendar and not first.calendar.counts_like(other.calendar):
            raise InputError(
                f"{first.name} and {other.name} have other calendars, so they cannot share a time "
                "axis. Save each plan as a workbook, and draw those."
            )
        if first.time_unit and other.time_unit and first.time_unit != other.time_unit:
            raise InputError(
                f"{first.name} counts in {first.time_unit}, but {other.name} in {other.time_unit}."
            )
