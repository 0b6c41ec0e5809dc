"""Where each row of a Gantt chart stands, and how a set of bars is drawn in one."""

from textwrap import wrap
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection

from cellsim.messages.errors import shorten
from cellsim.model.results.activities import Activities, Lane
from cellsim.model.stage import Route
from cellsim.model.time.clock import Floats
from cellsim.report.picture import Picture

# With more than these, a bar is thinner than a pixel.
MAX_BARS = 1_000
PITCH = 1.1
BUFFER_HEIGHT = 0.52
# Between the lanes and the queues, in a chart with due dates.
DUE_TOP = 1.45
DUE_HEIGHT = 1.1

_BUFFER_PITCH = 0.72
_LOWEST_CENTRE = 2.1
_BAR_SHARE = 0.655
_TALLEST_STAGE = 3  # in lanes; more units share that height


class ChartLane(NamedTuple):
    """The row of one machine, vehicle or timed station."""

    lane: Lane
    centre: float
    height: float

    def thinner(self, share: float) -> "ChartLane":
        """The same row, for bars of a share of its height."""
        return self._replace(height=share * self.height)


def lanes_high(route: Route) -> int:
    """How many lanes of full height a chart of this route has room for."""
    return sum(min(stage.units, _TALLEST_STAGE) for stage in route)


def lanes_of(activities: Activities) -> list[ChartLane]:
    """The lanes from top to bottom."""
    rows = []
    floor = _LOWEST_CENTRE - PITCH / 2
    for lane in reversed(activities.lanes):
        pitch = PITCH * min(1, _TALLEST_STAGE / lane.stage.units)
        rows.append(ChartLane(lane, floor + pitch / 2, pitch * _BAR_SHARE))
        floor += pitch
    return rows[::-1]


def lane_title(name: str) -> str:
    """A lane's name on at most two lines that fit the margin. Names tend to differ at the end."""
    first, *rest = wrap(name, 11, break_long_words=False) or [""]
    return "\n".join(shorten(line, 12) for line in (first, " ".join(rest)) if line)


def queue_floors(picture: Picture) -> dict[str, float]:
    """The height of the base line of each queue that the chart shows, by its stage."""
    bottom = lanes_bottom(picture)
    stages = picture.activities.queues_to_show
    return {stage: bottom - _BUFFER_PITCH * row for row, stage in enumerate(stages, 1)}


def lanes_bottom(picture: Picture) -> float:
    """The height at which the lanes and the due dates end."""
    return 2 * _BUFFER_PITCH - (DUE_HEIGHT + 0.15 if picture.has_due_dates else 0)


def draw_bars(ax: Axes, spans: tuple[Floats, Floats], row: ChartLane, **style: Any) -> None:
    """Bars of the row's height."""
    draw_boxes(ax, spans, (row.centre - row.height / 2, row.centre + row.height / 2), **style)


def draw_boxes(
    ax: Axes, spans: tuple[Floats, Floats], levels: tuple[Any, Any], **style: Any
) -> None:
    """Boxes between two levels. They are one artist: one for each would be thirty times slower."""
    start, end = spans
    low, high = (np.broadcast_to(level, len(start)) for level in levels)
    corners = np.empty((len(start), 4, 2))
    corners[:, :, 0] = np.column_stack([start, start, end, end])
    corners[:, :, 1] = np.column_stack([low, high, high, low])
    style.setdefault("zorder", 2)
    ax.add_collection(PolyCollection(corners, **style), autolim=False)  # type: ignore[arg-type]
