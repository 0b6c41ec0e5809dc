"""Where the stages of a route stand on the floor of a video or a page. y runs downwards."""

from collections.abc import Collection, Iterator, Sequence
from math import ceil
from typing import NamedTuple

from cellsim.model.stage import Kind, Route, Stage

Point = tuple[float, float]

PART_SIZE = (68, 28)
VEHICLE_HEIGHT = 62
MOST_VEHICLES_SHOWN = 6
MOST_PALLETS_SHOWN = 12
WIDE, NARROW = 1200, 366

# What a box on the floor is for.
QUEUE, UNITS, TRACK, DONE = "queue", "units", "track", "done"

_GAP = 6
_PADDING = 11
_FOR_AN_ARROW = 25
_FOR_A_TITLE = 28
_MACHINE_WIDTH = 132
_SHORTEST_TRACK = 230
_MOST_COLUMNS_OF_UNITS = 3
# A long route is drawn smaller, and in several rows if it would become too small.
_MOST_SHRINKING_IN_ONE_ROW = 1.4
_TALLEST = 400  # once it has shrunk to fit the wide floor


class Box(NamedTuple):
    """A place on the floor, and the centres of the parts that it has room to show.

    The slots of a track are its two ends, at the height of its lowest rail.
    """

    role: str
    stage: str
    title: str
    x: float
    y: float
    width: float
    height: float
    slots: tuple[Point, ...] = ()


class Rack(NamedTuple):
    """The centre and the width of the place where the free pallets are shown."""

    x: float
    y: float
    width: float


class FloorPlan(NamedTuple):
    """The boxes in the order of the route, and the arrows between them."""

    size: Point
    boxes: tuple[Box, ...]
    arrows: tuple[Point, ...]
    rack: Rack | None


def floor_plan(
    route: Route, queues: Collection[str], *, has_pallets: bool, has_arrows: bool, width: int
) -> FloorPlan:
    """Lay a route out for a floor that is ``WIDE`` or ``NARROW``. ``queues`` names stages."""
    groups = list(_groups(route, queues, rows=4 if width == WIDE else 3))
    fits = _fits_a_wide_screen if width == WIDE else _fits_a_narrow_screen
    while True:
        rows = _wrapped(groups, width)
        pitch = groups[-1][0].height + _FOR_A_TITLE + 4
        if fits(rows, width, pitch):
            break
        width += WIDE // 20
    boxes: list[Box] = []
    arrows: list[Point] = []
    for number, row in enumerate(rows):
        placed, points = _placed(row, width, number * pitch + _FOR_A_TITLE, is_alone=len(rows) == 1)
        boxes += placed
        arrows += points if has_arrows else []
    rack = None
    if has_pallets:
        boxes[0], rack = _with_a_rack(boxes[0])
    return FloorPlan((width, len(rows) * pitch), tuple(boxes), tuple(arrows), rack)


def _fits_a_narrow_screen(rows: list[list[list[Box]]], width: int, _: float) -> bool:
    return len(rows) <= 3 or width > _MOST_SHRINKING_IN_ONE_ROW * NARROW


def _fits_a_wide_screen(rows: list[list[list[Box]]], width: int, pitch: float) -> bool:
    if len(rows) == 1:
        return True
    if _length_of([group for row in rows for group in row]) <= _MOST_SHRINKING_IN_ONE_ROW * WIDE:
        return False
    return len(rows) * pitch * WIDE / width <= _TALLEST


def _groups(route: Route, queues: Collection[str], rows: int) -> Iterator[list[Box]]:
    """The boxes that stand together, such as a machine and its queue. They have no place yet."""
    store = 2 if rows > 3 else 1  # the columns for the parts before and after the cell
    first, last = route.stages[0], route.stages[-1]
    for stage in route:
        group = []
        if stage is first and stage.kind is Kind.STATION:
            yield [_shelves(QUEUE, stage.name, stage.name.capitalize(), store, rows)]
        elif stage.kind is Kind.BUFFER:
            group.append(_shelves(QUEUE, stage.name, stage.label, 1, rows))
        elif stage.units and stage.name in queues:
            group.append(_shelves(QUEUE, stage.name, QUEUE, 1, rows))
        if stage.units:
            group.append(_for_the_units(stage, rows))
        if group:
            yield group
    is_a_store = last.kind is Kind.STATION and not last.units
    yield [_shelves(DONE, "", last.name.capitalize() if is_a_store else "Done", store, rows)]


def _shelves(role: str, stage: str, title: str, columns: int, rows: int) -> Box:
    """A queue piles up from the floor, with its head nearest to where it goes next."""
    step_x, step_y = (side + _GAP for side in PART_SIZE)
    width = columns * step_x - _GAP + 2 * _PADDING
    height = rows * step_y - _GAP + 2 * _PADDING
    across = range(columns)[:: -1 if role == QUEUE else 1]
    left, bottom = _PADDING + PART_SIZE[0] / 2, height - _PADDING - PART_SIZE[1] / 2
    slots = tuple((left + i * step_x, bottom - j * step_y) for i in across for j in range(rows))
    return Box(role, stage, title, 0, 0, width, height, slots)


def _for_the_units(stage: Stage, rows: int) -> Box:
    columns = min(ceil(stage.units / rows), _MOST_COLUMNS_OF_UNITS)
    box = _shelves(UNITS, stage.name, stage.label, columns, rows)
    if stage.is_vehicle:
        return box._replace(role=TRACK, width=_SHORTEST_TRACK)
    if stage.units == 1:
        return box._replace(
            width=_MACHINE_WIDTH, slots=((_MACHINE_WIDTH / 2, box.height / 2 - 20),)
        )
    from_the_top = sorted(box.slots)[: stage.units]
    if stage.units < rows:
        pitch = (box.height - _PADDING) / stage.units
        from_the_top = [
            (x, _GAP / 2 + (unit + 0.5) * pitch) for unit, (x, _) in enumerate(from_the_top)
        ]
    return box._replace(title=f"{stage.label} \u00d7{stage.units:,}", slots=tuple(from_the_top))


def _gap_between(before: list[Box], after: list[Box]) -> float:
    """A track needs no arrow: it reaches from one box to the next."""
    return 0 if TRACK in (before[-1].role, after[0].role) else _FOR_AN_ARROW


def _length_of(row: Sequence[list[Box]]) -> float:
    boxes = sum(box.width + _GAP for group in row for box in group) - _GAP * len(row)
    return boxes + sum(map(_gap_between, row, row[1:])) + 4


def _wrapped(groups: list[list[Box]], width: int) -> list[list[list[Box]]]:
    rows = [groups[:1]]
    for group in groups[1:]:
        if _length_of([*rows[-1], group]) > width:
            rows.append([])
        rows[-1].append(group)
    return rows


def _placed(
    row: list[list[Box]], width: int, top: float, is_alone: bool
) -> tuple[list[Box], list[Point]]:
    """The tracks take up what room is left. Without any, a lone row stands in the middle."""
    tracks = sum(box.role == TRACK for group in row for box in group)
    spare = width - _length_of(row)
    x = 2 + (spare / 2 if is_alone and not tracks else 0)
    boxes, arrows = [], []
    for before, group in zip([None, *row], row, strict=False):
        if before and (gap := _gap_between(before, group)):
            arrows.append((x + gap / 2, top + group[0].height / 2))
            x += gap
        for box in group:
            if box.role == TRACK:
                length, rail = box.width + spare / tracks, box.height - 4
                box = box._replace(width=length, slots=((54, rail), (length - 54, rail)))
            slots = tuple((x + across, top + down) for across, down in box.slots)
            boxes.append(box._replace(x=x, y=top, slots=slots))
            x += box.width + _GAP
        x -= _GAP
    return boxes, arrows


def _with_a_rack(store: Box) -> tuple[Box, Rack]:
    """The free pallets take the top row of the first box."""
    top = min(y for _, y in store.slots)
    rack = Rack(store.x + store.width / 2, top, store.width - 2 * _PADDING)
    return store._replace(slots=tuple((x, y) for x, y in store.slots if y > top)), rack
