"""One picture with the floor above and the Gantt chart below, moved from instant to instant."""

from collections.abc import Hashable, Iterable, Iterator
from math import floor, log10

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.text import Text
from numpy.typing import NDArray
from PIL import ImageColor

from cellsim.analysis.run_record import RunRecord
from cellsim.analysis.snapshots import snapshot
from cellsim.messages.errors import shorten
from cellsim.model.time.clock import to_units
from cellsim.report import palette
from cellsim.report.charts.axes import subtitle_size
from cellsim.report.charts.canvas import plain_text
from cellsim.report.charts.gantt import chart_subtitle, draw_chart, frame_for
from cellsim.report.charts.job_dates import GIVEN
from cellsim.report.floor_plan import WIDE
from cellsim.report.text.descriptions import instant_words
from cellsim.report.video.floor_artists import MovingParts, Panel, fixtures

Frame = NDArray[np.uint8]  # rows, columns, RGBA

_SIZE = (1280, 720)
_MARGIN = (_SIZE[0] - WIDE.size[0]) / 2
_FLOOR_TOP = 92


class Stage:
    """Draws the fixed picture and the finished chart once. A frame then redraws what moved."""

    def __init__(self, record: RunRecord, width: int) -> None:
        self._record = record
        self._parts = MovingParts(record)
        height = 2 * round(width * _SIZE[1] / _SIZE[0] / 2)  # video codecs need even sides
        dpi = width / 12.8
        # The half pixel keeps rounding from costing a whole one.
        self.figure = Figure(((width + 0.5) / dpi, (height + 0.5) / dpi), dpi, facecolor="white")
        self.chart = self.figure.add_axes(frame_for(record, bottom=0.145, top=0.595))
        draw_chart(self.chart, record)
        self.floor = self.figure.add_axes((0, 0, 1, 1), zorder=1)
        self.floor.set(xlim=(-_MARGIN, _SIZE[0] - _MARGIN))
        self.floor.set(ylim=(_SIZE[1] - _FLOOR_TOP, -_FLOOR_TOP))
        self.floor.set_axis_off()
        for artist in (*fixtures(record.scenario), *self._titles()):
            self.floor.add_artist(artist)

    def panels(self, ticks: int) -> list[Panel]:
        """The moving parts of the floor, and the clock."""
        makespan = self._record.makespan or 1
        unit = shorten(self._record.scenario.time_unit, 12)
        time = f"{to_units(ticks):,.{max(0, 2 - floor(log10(makespan)))}f} {unit}".strip()
        time = f"t = {time}"
        if self._record.scenario.calendar:
            is_over = ticks == self._record.timetable.makespan_ticks
            time = instant_words(self._record.scenario, ticks, is_end=is_over)
        text = _title(1198, -54, time, "right", palette.CURSOR)
        clock = Panel((860, -80, 344, 36), time, lambda: iter([text]))
        return [*self._parts.panels(snapshot(self._record.timeline, ticks)), clock]

    def frames(self, moments: Iterable[int]) -> Iterator[Frame]:
        """A frame for each instant, in rising order. All are one array, so copy any you keep."""
        canvas = FigureCanvasAgg(self.figure)
        finished = _render(canvas).copy()
        chart = self.chart
        for artist in (*chart.collections, *chart.lines, *chart.patches, *chart.artists):
            artist.set_visible(artist.get_gid() == GIVEN)
        for text in chart.texts:
            text.set_visible(text.get_gid() == GIVEN)
        frame = _render(canvas)
        blank = frame.copy()
        rows, columns = self._pixels(self.chart.bbox.get_points())
        shown: dict[int, Hashable] = {}
        thickness = max(2, frame.shape[1] // 640)
        grown = columns.start
        for ticks in moments:
            for index, panel in enumerate(self.panels(ticks)):
                if index not in shown or shown[index] != panel.state:
                    shown[index] = panel.state
                    self._redraw(panel, frame, blank)
            cursor = round(self.chart.transData.transform((to_units(ticks), 0))[0])
            is_over = ticks == self._record.timetable.makespan_ticks
            fresh = rows, slice(grown, columns.stop + thickness if is_over else cursor + thickness)
            frame[fresh] = finished[fresh]
            grown = cursor
            if not is_over:
                colour = ImageColor.getcolor(palette.CURSOR, "RGBA")
                frame[rows, cursor : cursor + thickness] = colour
            yield frame

    def _redraw(self, panel: Panel, frame: Frame, blank: Frame) -> None:
        x, y, width, height = panel.bounds
        area = self._pixels(self.floor.transData.transform([(x, y + height), (x + width, y)]))
        frame[area] = blank[area]
        for artist in panel.artists():
            artist.set(figure=self.figure, transform=self.floor.transData)
            self.figure.draw_artist(artist)

    def _pixels(self, corners: NDArray[np.float64]) -> tuple[slice, slice]:
        (left, bottom), (right, top) = corners.round().astype(int)
        height = int(self.figure.bbox.height)
        return slice(height - top, height - bottom), slice(left, right)

    def _titles(self) -> Iterator[Text]:
        yield _title(2, -54, shorten(self._record.scenario.name, 40) or "Cell", "left", palette.INK)
        words = chart_subtitle(self._record)
        yield Text(
            2, -26, words, fontsize=subtitle_size(words), color=palette.MUTED, **plain_text()
        )


def _title(x: float, y: float, words: str, side: str, colour: str) -> Text:
    return Text(x, y, words, fontsize=18, color=colour, ha=side, **plain_text())


def _render(canvas: FigureCanvasAgg) -> Frame:
    canvas.draw()
    return np.asarray(canvas.buffer_rgba())
