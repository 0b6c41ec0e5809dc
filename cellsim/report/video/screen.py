"""The picture of a video: for each run a floor above a Gantt chart, all on one clock."""

from collections.abc import Iterable, Iterator, Sequence
from math import exp, floor, log10
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import ImageColor

from cellsim.messages.errors import shorten
from cellsim.report import palette
from cellsim.report.charts.axes import subtitle_size
from cellsim.report.charts.gantt import chart_subtitle, draw_chart, left_margin, rows_high
from cellsim.report.charts.job_dates import GIVEN
from cellsim.report.charts.lane_layout import lanes_high
from cellsim.report.charts.stacked_gantt import (
    draw_legend_below,
    draw_small_chart,
    samples_of,
    small_margin,
    span_of,
)
from cellsim.report.floor_plan import WIDE
from cellsim.report.picture import Picture, Show
from cellsim.report.video.floor import Floor
from cellsim.report.video.painter import Frame, Glide, Painter
from cellsim.report.video.shapes import Item, Words

# Lengths are in the pixels of a video that is this wide.
_WIDTH = 1280
_MARGIN = (_WIDTH - WIDE) / 2
_HEADER = 92
_SLIDE = 720
_LEAST_FOR_A_ROW = 36
_LEAST_AMONG_MANY_QUEUES = 52  # whose names take two lines each
_FOOTER = 104
_FOR_THE_FAMILIES = 32
# With several runs.
_CAPTION = 30
_SMALL_FLOOR = 0.8
_SMALL_LANE = 30

_SECONDS_OF_A_GLIDE = 0.07  # in which a tile makes two thirds of its way


class _Band(NamedTuple):
    """The part of the screen that one picture has: where its floor and its chart lie."""

    picture: Picture
    floor: Floor
    floor_top: float
    floor_scale: float
    chart_top: float
    chart_bottom: float


class Screen:
    """Draws the fixtures and the finished charts once. A frame then adds what moves."""

    def __init__(self, show: Show, width: int) -> None:
        self._show = show
        self._bands = list(_bands_of(show.pictures))
        self._scale = width / _WIDTH
        self._height = self._bands[-1].chart_bottom + _FOOTER
        if len(self._bands) == 1 and show.pictures[0].families:
            self._height += _FOR_THE_FAMILIES
        height = 2 * round(self._height * self._scale / 2)  # video codecs need even sides
        dpi = 100 * self._scale
        # The half pixel keeps rounding from costing a whole one.
        self.figure = Figure(((width + 0.5) / dpi, (height + 0.5) / dpi), dpi, facecolor="white")
        self._charts = [self._chart(band) for band in self._bands]
        if len(self._bands) > 1:
            samples = {
                key: each for picture in show.pictures for key, each in samples_of(picture).items()
            }
            draw_legend_below(self.figure, samples)

    def _chart(self, band: _Band) -> Axes:
        pictures = self._show.pictures
        is_alone = len(pictures) == 1
        left = (
            left_margin(band.picture)
            if is_alone
            else small_margin(each.activities.route for each in pictures)
        )
        bottom, top = (1 - edge / self._height for edge in (band.chart_bottom, band.chart_top))
        ax = self.figure.add_axes((left, bottom, 0.95 - left, top - bottom))
        if is_alone:
            draw_chart(ax, band.picture)
        else:
            draw_small_chart(ax, band.picture, span_of(pictures), is_last=band is self._bands[-1])
        return ax

    def frames(self, moments: Iterable[float], fps: float | None = None) -> Iterator[Frame]:
        """A frame for each instant. All are one array, so copy any that you keep.

        With a frame rate, the parts glide from place to place.
        """
        canvas = FigureCanvasAgg(self.figure)
        finished = _render(canvas).copy()
        for chart in self._charts:
            for artist in (
                *chart.collections,
                *chart.lines,
                *chart.patches,
                *chart.artists,
                *chart.texts,
            ):
                artist.set_visible(artist.get_gid() == GIVEN)
        blank = _render(canvas).copy()
        of_the_screen = Painter((0, 0), self._scale)
        of_the_screen.paint(blank, self._titles())
        painters = list(map(self._painter_of, self._bands))
        for band, painter in zip(self._bands, painters, strict=True):
            painter.paint(blank, band.floor.fixtures())
        glides = [Glide(exp(-1 / (fps * _SECONDS_OF_A_GLIDE)) if fps else 0) for _ in painters]
        frame = blank.copy()
        for time in moments:
            frame[...] = blank
            for band, painter, glide, chart in zip(
                self._bands, painters, glides, self._charts, strict=True
            ):
                painter.paint(frame, glide.eased(band.floor.moving(time)))
                self._grow(chart, time, frame, finished)
            of_the_screen.paint(frame, self.clock_and_endings(time))
            yield frame

    def _painter_of(self, band: _Band) -> Painter:
        left = (_WIDTH - band.floor.plan.size[0] * band.floor_scale) / 2
        return Painter(
            (left * self._scale, band.floor_top * self._scale), band.floor_scale * self._scale
        )

    def _grow(self, chart: Axes, time: float, frame: Frame, finished: Frame) -> None:
        """Show the chart up to the cursor."""
        (left, bottom), (right, top) = chart.bbox.get_points().round().astype(int)
        rows = slice(len(frame) - top, len(frame) - bottom)
        thickness = max(2, frame.shape[1] // 640)
        is_over = time >= self._show.end
        cursor = right if is_over else round(chart.transData.transform((time, 0))[0])
        frame[rows, left : cursor + thickness] = finished[rows, left : cursor + thickness]
        if not is_over:
            frame[rows, cursor : cursor + thickness] = ImageColor.getcolor(palette.CURSOR, "RGBA")

    def _titles(self) -> Iterator[Item]:
        show = self._show
        subtitle = chart_subtitle(show.pictures[0]) if len(self._bands) == 1 else show.subtitle
        yield Item((_MARGIN + 2, 31), Words(shorten(show.name, 40), 18, palette.INK, "left"))
        yield Item((_MARGIN + 2, 62), Words(subtitle, subtitle_size(subtitle), side="left"))
        for band in self._bands if len(self._bands) > 1 else ():
            caption = Words(shorten(band.picture.name, 60), 15, palette.INK, "left")
            yield Item((_MARGIN + 2, band.floor_top - 12), caption)

    def clock_and_endings(self, time: float) -> Iterator[Item]:
        """The time; and among several runs, when each of those that are over has ended."""
        first = self._show.pictures[0]
        if first.calendar:
            now = first.instant_words(time, is_end=time >= self._show.end)
        else:
            decimals = max(0, 2 - floor(log10(self._show.end - self._show.begin or 1)))
            now = f"t = {time:,.{decimals}f} {shorten(first.time_unit, 12)}".strip()
        right = _WIDTH - _MARGIN - 2
        yield Item((right, 31), Words(now, 18, palette.CURSOR, "right"))
        for band in self._bands if len(self._bands) > 1 else ():
            if time >= band.picture.activities.end:
                yield Item(
                    (right, band.floor_top - 12),
                    Words(band.picture.ending, 15, palette.GOOD, "right"),
                )


def _bands_of(pictures: Sequence[Picture]) -> Iterator[_Band]:
    top: float = _HEADER
    for picture in pictures:
        floor_of_it = Floor(picture)
        width, height = floor_of_it.plan.size
        scale = WIDE / width
        # The chart gets what is left of a slide, and more if it has many rows.
        gap = 16
        left_over = _SLIDE - _HEADER - height * scale - gap - _FOOTER
        left_over -= _FOR_THE_FAMILIES * bool(picture.families)
        has_many_queues = len(picture.activities.queues_to_show) > 2
        row = _LEAST_AMONG_MANY_QUEUES if has_many_queues else _LEAST_FOR_A_ROW
        tall = max(left_over, row * rows_high(picture))
        if len(pictures) > 1:
            top += _CAPTION
            scale = min(scale, _SMALL_FLOOR)
            tall = _SMALL_LANE * lanes_high(picture.activities.route)
            gap = 4
        chart_top = top + height * scale + gap
        yield _Band(picture, floor_of_it, top, scale, chart_top, chart_top + tall)
        top = chart_top + tall + 10


def _render(canvas: FigureCanvasAgg) -> Frame:
    canvas.draw()
    return np.asarray(canvas.buffer_rgba())
