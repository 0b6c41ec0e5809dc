"""What stands where on the floor of a video: its fixtures, and at each instant all that moves."""

from collections import Counter
from collections.abc import Iterator, Sequence

from cellsim.analysis.snapshots import UnitState, snapshot
from cellsim.messages.errors import shorten
from cellsim.messages.wording import counted
from cellsim.model.time.clock import Ints
from cellsim.report import palette
from cellsim.report.floor_plan import (
    DONE,
    MOST_PALLETS_SHOWN,
    MOST_VEHICLES_SHOWN,
    PART_SIZE,
    QUEUE,
    TRACK,
    UNITS,
    VEHICLE_HEIGHT,
    WIDE,
    Box,
    Point,
    Rack,
)
from cellsim.report.picture import Picture
from cellsim.report.video.shapes import (
    Item,
    Progress,
    Slab,
    Stroke,
    Tile,
    Vehicle,
    Words,
    size_to_fit,
)

_ALARMS = ("blocked", "down", "under repair")


class Floor:
    """The floor of one picture."""

    def __init__(self, picture: Picture) -> None:
        self._picture = picture
        self._route = picture.activities.route
        self.plan = picture.floor_plan(WIDE)

    def fixtures(self) -> Iterator[Item]:
        """Everything that never moves."""
        for box in self.plan.boxes:
            yield from self._track(box) if box.role == TRACK else self._box(box)
        arrow = Stroke(((-3, -7), (3, 0), (-3, 7)), palette.EMPTY_RETURN, 1.8)
        for point in self.plan.arrows:
            yield Item(point, arrow)

    def _box(self, box: Box) -> Iterator[Item]:
        centre = box.x + box.width / 2, box.y + box.height / 2
        places = self._route[box.stage].places if box.role == QUEUE else None
        if places == 0:
            yield Item(centre, Words(f"no {shorten(box.title, 8)}", 12))
            return
        edge = palette.MUTED if box.role == UNITS else palette.BUFFER
        yield Item(centre, Slab((box.width, box.height), palette.PANEL, edge, rounding=10))
        yield _title(box, box.title if places is None else f"{box.title} ({places:,})")
        for slot in box.slots[: places or 0]:
            yield Item(slot, Slab(PART_SIZE, "white", palette.BUFFER))

    def _track(self, box: Box) -> Iterator[Item]:
        (start, _), (end, _) = box.slots
        count = self._route[box.stage].units
        for rail in _rails(box, count)[0]:
            half = (end - start) / 2 + 44
            yield Item(
                ((start + end) / 2, rail + 2), Stroke(((-half, 0), (half, 0)), palette.BUFFER, 3)
            )
        if count == 1:
            yield _title(box, box.title)

    def moving(self, time: float) -> Iterator[Item]:
        """The parts, the vehicles, and the state of each unit."""
        now = snapshot(self._picture.activities, time)
        for box in self.plan.boxes:
            if box.role == QUEUE:
                yield from self._pile(box, now.queues[box.stage])
            elif box.role == DONE:
                yield from self._pile(box, now.done)
            elif box.role == TRACK:
                yield from self._vehicles(box, now.units[box.stage])
            else:
                yield from self._units(box, now.units[box.stage])
        if self.plan.rack and (pallets := self._picture.pallets):
            yield from _free_pallets(self.plan.rack, max(0, pallets - now.work_in_process), pallets)

    def _pile(self, box: Box, parts: Ints) -> Iterator[Item]:
        """A queue shows who is next, and the parts that are done show the latest."""
        slots = list(box.slots)
        if len(parts) > len(slots):
            shown = len(slots) - 1
            count = f"+{len(parts) - shown:,}"
            words = Words(count, size_to_fit(count, PART_SIZE[0]), palette.INK)
            yield Item(slots.pop(0 if box.role == DONE else -1), words)
            parts = parts[-shown:] if box.role == DONE else parts[:shown]
        for slot, part in zip(slots, parts.tolist(), strict=False):
            yield self._tile(slot, part, place=slot)

    def _units(self, box: Box, units: Sequence[UnitState]) -> Iterator[Item]:
        for (x, y), (progress, state, part) in zip(box.slots, units, strict=False):
            if len(units) == 1:
                yield Item((x, y + 32), Progress((100, 8), round(100 * progress)))
                yield Item((x, y + 56), _caption(state, box.width - 12))
            else:
                width = PART_SIZE[0]
                colour = palette.CURSOR if state in _ALARMS else palette.BUSY
                yield Item((x, y + 16.5), Progress((width, 3), round(width * progress), colour))
                if part is None:
                    yield Item((x, y), _caption(state, width))
            if part is not None:
                yield self._tile((x, y), part, place=(x, y))

    def _vehicles(self, box: Box, vehicles: Sequence[UnitState]) -> Iterator[Item]:
        (start, _), (end, _) = box.slots
        middle = (start + end) / 2
        if len(vehicles) == 1:
            yield Item((middle, box.y + 50), _caption(vehicles[0].state, box.width))
        else:
            counts = Counter(vehicle.state.removeprefix("returning ") for vehicle in vehicles)
            states = ", ".join(f"{count} {state}" for state, count in sorted(counts.items())[:3])
            yield Item(
                (middle, box.y - 15), _caption(f"{shorten(box.title, 12)}: {states}", box.width)
            )
        rails, size = _rails(box, len(vehicles))
        for rail, (at, state, part) in zip(rails, vehicles, strict=False):
            x = start + (end - start) * at
            yield Item((x, rail), Vehicle(_colour_of(state), size))
            if part is not None:
                yield self._tile((x, rail - 40 * size), part, place=(box.stage, rail), size=size)

    def _tile(self, at: Point, part: int, place: object, size: float = 1) -> Item:
        picture = self._picture
        job = picture.activities.job_of_part[part]
        tile = Tile(picture.short_names.names[job], palette.FILLS[picture.colours[job]], size)
        return Item(at, tile, part, place)


def _title(box: Box, title: str) -> Item:
    title = shorten(title, 22)
    words = Words(title, size_to_fit(title, box.width + 20, largest=14), palette.INK)
    return Item((box.x + box.width / 2, box.y - 15), Words(title, 11) if title == QUEUE else words)


def _rails(track: Box, vehicles: int) -> tuple[list[float], float]:
    """The height of each vehicle's row, the first on top, and the size that makes them fit."""
    shown = min(vehicles, MOST_VEHICLES_SHOWN)
    pitch = min(VEHICLE_HEIGHT, (track.height - 6) / shown)
    return [track.slots[0][1] - pitch * row for row in range(shown)][::-1], pitch / VEHICLE_HEIGHT


def _colour_of(state: str) -> str:
    return palette.CURSOR if state in _ALARMS else palette.MUTED


def _caption(state: str, width: float) -> Words:
    text = shorten(state, 48)
    return Words(text, size_to_fit(text, width, largest=11.5), _colour_of(state))


def _free_pallets(rack: Rack, free: int, pallets: int) -> Iterator[Item]:
    """Their number, over a row with a mark for each pallet. Many pallets share their marks."""
    words = f"{counted(free, 'pallet')} free" if free < 10_000 else f"{free:,} free"
    yield Item((rack.x, rack.y - 7), Words(words, 10.5, palette.INK if free else palette.CURSOR))
    marks = min(pallets, MOST_PALLETS_SHOWN)
    pitch = min(PART_SIZE[0] / 2, rack.width / marks)
    for mark in range(marks):
        centre = rack.x + (mark + 0.5 - marks / 2) * pitch, rack.y + 9
        fill = palette.PALLET if mark * pallets < free * marks else "white"
        yield Item(centre, Slab((0.75 * pitch, 7), fill, palette.PALLET, rounding=1.5))
