"""The floor as matplotlib artists, in panels that can be redrawn one by one."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Sequence
from functools import partial
from typing import Any, NamedTuple

from matplotlib.artist import Artist
from matplotlib.lines import Line2D
from matplotlib.patches import Circle, FancyBboxPatch, Rectangle
from matplotlib.text import Text

from cellsim.analysis.run_record import RunRecord
from cellsim.analysis.snapshots import MachineState, Snapshot, VehicleState
from cellsim.messages.errors import shorten
from cellsim.messages.wording import counted
from cellsim.model.scenario import Scenario
from cellsim.report import palette
from cellsim.report.charts.canvas import plain_text
from cellsim.report.floor_plan import (
    MOST_PALLETS_SHOWN,
    MOST_VEHICLES_SHOWN,
    PART_SIZE,
    VEHICLE_HEIGHT,
    WIDE,
    Point,
    Rack,
)
from cellsim.report.short_names import short_names

_LONGEST_LABEL = 10
# The places within a timed station, its bench first.
_WITHIN = {"loading": ("being loaded",), "unloading": ("being unloaded", "to unload")}


class Panel(NamedTuple):
    """A patch of the floor. Its picture changes only when its state does."""

    bounds: tuple[float, float, float, float]
    state: Hashable
    artists: Callable[[], Iterator[Artist]]


def fixtures(scenario: Scenario) -> Iterator[Artist]:
    """Everything that never moves."""
    for place, station in WIDE.stations.items():
        centre = station.x + station.width / 2, station.y + station.height / 2
        places = {"Ba": scenario.ba, "Bb": scenario.bb}.get(place)
        if places == 0:
            yield _text(centre, f"no {station.title}", 12, palette.MUTED)
            continue
        edge = palette.MUTED if place in ("Ma", "Mb") else palette.BUFFER
        yield _box(centre, (station.width, station.height), palette.PANEL, edge, rounding=10)
        name = scenario.labels[place] if place in ("Ma", "Mb") else station.title
        title = shorten(name, 16) if places is None else f"{name} ({places:,})"
        yield _text((centre[0], station.y - 15), title, 14 if len(title) < 12 else 11, palette.INK)
        for slot in station.slots[: places or 0]:
            yield _box(slot, PART_SIZE, "white", palette.BUFFER)
    for x, y in WIDE.arrows:
        yield Line2D([x - 3, x + 3, x - 3], [y - 7, y, y + 7], color=palette.EMPTY_RETURN, lw=1.8)
    (start, _), (end, _) = WIDE.track
    for rail in _rails(scenario.agv_count)[0]:
        yield Line2D([start - 44, end + 44], [rail + 2] * 2, color=palette.BUFFER, lw=3)
    if scenario.agv_count == 1:
        yield _text((WIDE.track_title[0], 13), "AGV", 14, palette.INK)


def _rails(vehicles: int) -> tuple[list[float], float]:
    """The height of each vehicle's row, the first on top, and the scale that makes them fit."""
    shown = min(vehicles, MOST_VEHICLES_SHOWN)
    pitch = min(VEHICLE_HEIGHT, WIDE.fleet_height / shown)
    return [WIDE.track[0][1] - pitch * row for row in range(shown)][::-1], pitch / VEHICLE_HEIGHT


class MovingParts:
    """Draws a run's jobs wherever a snapshot has them."""

    def __init__(self, record: RunRecord) -> None:
        self._pallets = record.scenario.pallets or 0
        self._plan = WIDE.for_a_cell(self._pallets > 0, record.scenario.resources)
        order = record.solution.order
        self._jobs = record.scenario.book.jobs_in(order)
        self._names = short_names(record.scenario.names).names
        self._colours = palette.colours_by_job(record.scenario, order)

    def panels(self, snapshot: Snapshot) -> Iterator[Panel]:
        """The floor's panels. Every snapshot gives the same ones in the same order."""
        for place, station in self._plan.stations.items():
            held = snapshot.released if place == "loading" else snapshot.positions[place]
            if place not in ("Ma", "Mb"):
                yield self._store(place, held, snapshot)
                continue
            x, y = station.slots[0]
            yield Panel((x - 58, y - 20, 116, 40), held, partial(self._queue, station.slots, held))
            done, state = snapshot.machines[place]
            yield Panel((x - 58, y + 24, 116, 16), done, partial(_progress_bar, x, y + 32, done))
            yield _caption((x, y + 56), 116, state)
        if rack := self._plan.rack:
            free = max(0, self._pallets - snapshot.work_in_process)
            bounds = (rack.x - rack.width / 2 - 4, rack.y - 20, rack.width + 8, 36.0)
            yield Panel(bounds, free, partial(_free_pallets, rack, free, self._pallets))
        (start, rail), (end, _) = WIDE.track
        height: float = VEHICLE_HEIGHT
        if len(snapshot.vehicles) == 1:
            yield _caption(WIDE.track_title, 200, snapshot.vehicles[0].state)
        else:
            counts = Counter(
                vehicle.state.removeprefix("returning ") for vehicle in snapshot.vehicles
            )
            states = ", ".join(f"{count} {state}" for state, count in sorted(counts.items())[:3])
            yield _caption((WIDE.track_title[0], 13), 310, f"AGV: {states}")
            height = WIDE.fleet_height
        bounds = (start - 48, rail - height, end - start + 96, height + 4)
        yield Panel(bounds, snapshot.vehicles, partial(self._fleet, snapshot.vehicles))

    def _store(self, place: str, held: Sequence[int], snapshot: Snapshot) -> Panel:
        """A buffer or a station. One that takes time has a bench, and perhaps a queue for it."""
        station = self._plan.stations[place]
        top = min(y for _, y in station.slots) - PART_SIZE[1] / 2 - 2
        inner: dict[str, range] = {}
        if work := snapshot.machines.get(place):
            inner = {name: snapshot.positions[name] for name in _WITHIN[place]}
            top = top if place == "loading" else station.y + 5

        def artists() -> Iterator[Artist]:
            yield from self._queue(station.slots, held, shows_the_latest=place == "unloading")
            if work:
                yield from _bench(self._plan.inner_slots[_WITHIN[place][0]][0], work)
            if place == "unloading" and self._plan.done_label:
                yield _text(self._plan.done_label, "done", 11.5, palette.MUTED)
            for name, positions in inner.items():
                yield from self._queue(self._plan.inner_slots[name], positions)

        bottom = station.y + station.height - (2 if work else 5)
        bounds = (station.x + 5, top, station.width - 10, bottom - top)
        return Panel(bounds, (held, work, *inner.values()), artists)

    def _queue(
        self, places: Sequence[Point], held: Sequence[int], shows_the_latest: bool = False
    ) -> Iterator[Artist]:
        slots = list(places)
        if len(held) > len(slots):
            shown = len(slots) - 1
            count = f"+{len(held) - shown:,}"
            yield _text(
                slots.pop(0 if shows_the_latest else -1), count, _size_for(count), palette.INK
            )
            held = held[-shown:] if shows_the_latest else held[:shown]
        for slot, position in zip(slots, held, strict=False):
            yield from self._part(slot, position)

    def _fleet(self, vehicles: tuple[VehicleState, ...]) -> Iterator[Artist]:
        (start, _), (end, _) = WIDE.track
        rails, scale = _rails(len(vehicles))
        for rail, (at, state, load) in zip(rails, vehicles, strict=False):
            x = start + (end - start) * at
            colour = _colour_of(state)
            yield _box((x, rail - 17 * scale), (84 * scale, 14 * scale), colour, rounding=5 * scale)
            for wheel in (x - 26 * scale, x + 26 * scale):
                yield Circle((wheel, rail - 7 * scale), 7 * scale, fc=palette.INK, ec="white", lw=1)
            if load is not None:
                yield from self._part((x, rail - 40 * scale), load, scale)

    def _part(self, centre: Point, position: int, scale: float = 1) -> Iterator[Artist]:
        colour = palette.FILLS[self._colours[self._jobs[position]]]
        name = self._names[self._jobs[position]]
        label = name if len(name) <= _LONGEST_LABEL else f"{name[:4]}…{name[-4:]}"
        yield _box(centre, (PART_SIZE[0] * scale, PART_SIZE[1] * scale), colour, rounding=5 * scale)
        yield _text(centre, label, _size_for(label) * scale, palette.text_colour(colour))


def _colour_of(state: str) -> str:
    return palette.CURSOR if state in ("blocked", "down", "under repair") else palette.MUTED


def _size_for(label: str) -> float:
    return min(12, 0.72 * (PART_SIZE[0] - 4) / sum(map(_width_in_ems, label)))


def _width_in_ems(character: str) -> float:
    is_east_asian = character > "\u2e7f"
    if is_east_asian or character in "MWmw":
        return 1
    return 0.74 if character.isupper() else 0.62


def _free_pallets(rack: Rack, free: int, pallets: int) -> Iterator[Artist]:
    """Their number, over a row with a mark for each pallet. Many pallets share their marks."""
    colour = palette.INK if free else palette.CURSOR
    words = f"{counted(free, 'pallet')} free" if free < 10_000 else f"{free:,} free"
    yield _text((rack.x, rack.y - 7), words, 10.5, colour)
    marks = min(pallets, MOST_PALLETS_SHOWN)
    pitch = min(PART_SIZE[0] / 2, rack.width / marks)
    for mark in range(marks):
        centre = rack.x + (mark + 0.5 - marks / 2) * pitch, rack.y + 9
        fill = palette.PALLET if mark * pallets < free * marks else "white"
        yield _box(centre, (0.75 * pitch, 7), fill, palette.PALLET, rounding=1.5)


def _bench(centre: Point, work: MachineState) -> Iterator[Artist]:
    """An outline, and a bar under it that fills as the work goes on."""
    width, height = PART_SIZE
    yield _box(centre, (width + 4, height + 4), "white", palette.MUTED)
    colour = palette.CURSOR if work.state == "blocked" else palette.BUSY
    corner = centre[0] - width / 2, centre[1] + height / 2 + 4
    yield Rectangle(corner, width * work.progress, 4, facecolor=colour, linewidth=0)


def _progress_bar(x: float, y: float, done: float) -> Iterator[Artist]:
    yield Rectangle((x - 50, y - 4), 100, 8, facecolor=palette.GRID, linewidth=0)
    yield Rectangle((x - 50, y - 4), 100 * done, 8, facecolor=palette.BUSY, linewidth=0)


def _caption(centre: Point, width: float, words: str) -> Panel:
    bounds = (centre[0] - width / 2, centre[1] - 12, width, 24)
    return Panel(bounds, words, lambda: iter([_text(centre, words, 11.5, _colour_of(words))]))


def _box(centre: Point, size: Point, fill: str, edge: str = "none", rounding: float = 5) -> Artist:
    corner = centre[0] - size[0] / 2, centre[1] - size[1] / 2
    style = f"round,pad=0,rounding_size={rounding}"
    return FancyBboxPatch(corner, *size, boxstyle=style, facecolor=fill, edgecolor=edge, lw=1.2)


def _text(centre: Point, words: str, size: float, colour: str) -> Text:
    style: dict[str, Any] = {"ha": "center", "va": "center_baseline", **plain_text()}
    return Text(*centre, words, fontsize=size, color=colour, **style)
