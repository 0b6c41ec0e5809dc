"""Where each row of a Gantt chart stands, and how a set of bars is drawn in one."""

from textwrap import wrap
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection

from cellsim.analysis.run_record import RunRecord
from cellsim.analysis.timeline import Server
from cellsim.messages.errors import shorten
from cellsim.model.stage import Span
from cellsim.model.time.clock import Floats, to_unit_array

# With more than these, a bar is thinner than a pixel.
MAX_BARS = 1_000
PITCH = 1.1
BUFFER_HEIGHT = 0.52
# Between the lanes and the buffers, in a chart with due dates.
DUE_TOP = 1.45
DUE_HEIGHT = 1.1

_BUFFER_PITCH = 0.72
_LOWEST_CENTRE = 2.1
_STATION_NAMES = {"loading": "Load", "unloading": "Unload"}
_BAR_SHARE = 0.655


class ChartLane(NamedTuple):
    """The row of one machine, vehicle or timed station."""

    name: str
    resource: str
    unit: Server
    centre: float
    height: float


def lanes_of(record: RunRecord) -> list[ChartLane]:
    """The lanes from top to bottom. A large fleet shares the height of three."""
    lanes = []
    floor = _LOWEST_CENTRE - PITCH / 2
    for resource, units in reversed(record.timeline.units.items()):
        pitch = PITCH * min(1, 3 / len(units))
        name = _STATION_NAMES.get(resource, record.scenario.labels[resource])
        for unit in reversed(units):
            label = f"{name} {unit.number + 1}" if len(units) > 1 else name
            lanes.append(ChartLane(label, resource, unit, floor + pitch / 2, pitch * _BAR_SHARE))
            floor += pitch
    return lanes[::-1]


def lane_title(name: str) -> str:
    """A lane's name on at most two lines that fit the margin."""
    return "\n".join(
        shorten(line, 12)
        for line in wrap(name, 11, break_long_words=False, max_lines=2, placeholder="…")
    )


def buffer_floors(record: RunRecord) -> dict[str, float]:
    """The height of each buffer's base line. One of no places has nothing to show."""
    scenario = record.scenario
    names = [name for name in ("Ba", "Bb") if scenario.get(name.lower()) != 0]
    return {
        name: lanes_bottom(record) - _BUFFER_PITCH * (row + 1) for row, name in enumerate(names)
    }


def lanes_bottom(record: RunRecord) -> float:
    """The height at which the lanes and the due dates end."""
    return 2 * _BUFFER_PITCH - (DUE_HEIGHT + 0.15 if record.scenario.book.has_due_dates else 0)


def spans_in(record: RunRecord, lane: ChartLane, span: Span) -> tuple[Floats, Floats]:
    """When an activity begins and ends for each of a lane's parts, up to the makespan."""
    start, end = (record.timeline.at[instant][lane.unit.positions] for instant in span)
    return to_unit_array(start), to_unit_array(np.minimum(end, record.timetable.makespan_ticks))


def draw_bars(ax: Axes, spans: tuple[Floats, Floats], lane: ChartLane, **style: Any) -> None:
    """Bars of the lane's height."""
    draw_boxes(ax, spans, (lane.centre - lane.height / 2, lane.centre + lane.height / 2), **style)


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
    ax.add_collection(PolyCollection(list(corners), **style), autolim=False)
