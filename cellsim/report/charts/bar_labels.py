"""Job names on Gantt bars, wherever they fit."""

import textwrap
from collections.abc import Iterator, Sequence
from itertools import product

import numpy as np
from matplotlib.artist import Artist
from matplotlib.backend_bases import RendererBase
from matplotlib.text import Text

from cellsim.model.time.clock import Floats
from cellsim.report import palette
from cellsim.report.charts.canvas import plain_text

_STYLES = (
    (12, 0),
    (10, 0),
    (8, 0),
    (9, 90),
    (8, 90),
    (6.5, 90),
)  # size in points and angle, best first
_PADDING_POINTS = 2
_GROUND = {"boxstyle": "round,pad=0.12", "facecolor": "#FFFFFFE0", "linewidth": 0}


class BarLabels(Artist):
    """The labels of one lane. They are fitted when drawn, so they follow resizing and zooming.

    A label whose colour is None stands on a mixed ground, and gets a pale one of its own.
    """

    def __init__(
        self,
        names: Sequence[str],
        colours: Sequence[str | None],
        spans: tuple[Floats, Floats],
        centre: float,
        height: float,
    ) -> None:
        super().__init__()
        self.set_zorder(4)
        self.set_in_layout(False)
        self._names = names
        self._colours = colours
        self._spans = spans
        self._centre = centre
        self._height = height

    def draw(self, renderer: RendererBase) -> None:
        if self.get_visible():
            for label in self.fitting(renderer):
                label.draw(renderer)

    def fitting(self, renderer: RendererBase) -> Iterator[Text]:
        """A label for each bar that has room for one."""
        axes = self.axes
        assert axes is not None
        starts, ends = (np.clip(edge, *axes.get_xlim()) for edge in self._spans)
        x_scale, y_scale = np.abs(np.diff(axes.transData.transform([(0, 0), (1, 1)]), axis=0)[0])
        point = axes.figure.dpi / 72
        widths = (ends - starts) * x_scale - _PADDING_POINTS * point
        height = self._height * y_scale - _PADDING_POINTS * point
        for bar in np.flatnonzero(widths > 5 * point).tolist():
            label = Text(
                (starts[bar] + ends[bar]) / 2,
                self._centre,
                self._names[bar],
                color=self._colours[bar] or palette.INK,
                bbox=None if self._colours[bar] else _GROUND,
                horizontalalignment="center",
                verticalalignment="center",
                transform=axes.transData,
                figure=axes.figure,
                **plain_text(),
            )
            for (size, angle), text in product(_STYLES, _wrappings(self._names[bar])):
                label.set(text=text, fontsize=size, rotation=angle)
                box = label.get_window_extent(renderer)
                if box.width <= widths[bar] and box.height <= height:
                    yield label
                    break


def _wrappings(name: str) -> list[str]:
    """The name on one line, then broken at its spaces into two or three."""
    widths = (len(name) // lines + 2 for lines in (2, 3))
    broken = (textwrap.fill(name, width, break_long_words=False) for width in widths)
    return list(dict.fromkeys([name, *broken])) if " " in name else [name]
