"""Where things stand on the drawn floor. Video and page share it; y runs downwards."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace

Point = tuple[float, float]

PART_SIZE = (68, 28)
VEHICLE_HEIGHT = 62
MOST_VEHICLES_SHOWN = 6
MOST_PALLETS_SHOWN = 12
_GAP = 6
_PADDING = 11
_TITLES = {"loading": "Loading", "unloading": "Unloading"}


@dataclass(frozen=True)
class Station:
    """A box on the floor, and the centres of the parts that it has room to show."""

    title: str
    x: float
    y: float
    width: float
    height: float
    slots: tuple[Point, ...]


@dataclass(frozen=True)
class Rack:
    """The centre and the width of the place where the free pallets are shown."""

    x: float
    y: float
    width: float


@dataclass(frozen=True)
class FloorPlan:
    """The stations, the arrows between them, and the ends of the AGV's track."""

    size: Point
    stations: Mapping[str, Station]
    arrows: tuple[Point, ...]
    track: tuple[Point, Point]
    track_title: Point
    fleet_height: float  # the room above the track for several vehicles, a row each
    rack: Rack | None = None
    # For the places within a timed station, the centres of the parts that they have room to show.
    inner_slots: Mapping[str, tuple[Point, ...]] = field(default_factory=dict)
    done_label: Point | None = None

    def for_a_cell(self, has_pallets: bool, timed: Collection[str]) -> "FloorPlan":
        """The plan of a cell with or without pallets, in which these stations take time."""
        plan = self._with_pallet_rack() if has_pallets else self
        if "loading" in timed:
            bench, *waiting = plan.stations["loading"].slots
            plan = plan._sharing("loading", waiting, {"being loaded": (bench,)})
        if "unloading" in timed:
            bench, *others = plan.stations["unloading"].slots
            waiting, done = others[: len(others) // 2], others[len(others) // 2 :]
            if len(done) > 1:
                plan = replace(plan, done_label=done.pop())
            inner = {"being unloaded": (bench,), "to unload": tuple(waiting)}
            plan = plan._sharing("unloading", done, inner)
        return plan

    def _sharing(
        self, place: str, own: list[Point], inner: Mapping[str, tuple[Point, ...]]
    ) -> "FloorPlan":
        stations = {**self.stations, place: replace(self.stations[place], slots=tuple(own))}
        return replace(self, stations=stations, inner_slots={**self.inner_slots, **inner})

    def _with_pallet_rack(self) -> "FloorPlan":
        """The free pallets take the loading station's top row."""
        loading = self.stations["loading"]
        top = min(y for _, y in loading.slots)
        smaller = replace(loading, slots=tuple((x, y) for x, y in loading.slots if y > top))
        rack = Rack(loading.x + loading.width / 2, top, loading.width - 2 * _PADDING)
        return replace(self, stations={**self.stations, "loading": smaller}, rack=rack)


def _station(place: str, x: float, y: float, columns: int, rows: int) -> Station:
    step_x, step_y = (side + _GAP for side in PART_SIZE)
    width = columns * step_x - _GAP + 2 * _PADDING
    height = rows * step_y - _GAP + 2 * _PADDING
    if place in ("Ma", "Mb"):
        return Station(place, x, y, 132, height, ((x + 66, y + height / 2 - 20),))
    # A queue piles up from the floor, with its head nearest to where it goes next.
    across = range(columns) if place == "unloading" else range(columns)[::-1]
    left = x + _PADDING + PART_SIZE[0] / 2
    bottom = y + height - _PADDING - PART_SIZE[1] / 2
    slots = tuple((left + i * step_x, bottom - j * step_y) for i in across for j in range(rows))
    return Station(_TITLES.get(place, place), x, y, width, height, slots)


def _plan(
    size: Point, rows: int, corners: Mapping[str, Point], track: tuple[Point, Point], title: Point
) -> FloorPlan:
    stations = {
        place: _station(place, x, y, 2 if place in _TITLES and rows > 3 else 1, rows)
        for place, (x, y) in corners.items()
    }
    entered = (stations[place] for place in ("Ma", "Ba", "Mb", "unloading"))
    arrows = tuple((station.x - 12.5, station.y + station.height / 2) for station in entered)
    return FloorPlan(size, stations, arrows, track, title, fleet_height=146 if rows > 3 else 62)


WIDE = _plan(
    (1200, 184),
    4,
    {
        "loading": (2, 28),
        "Ma": (191, 28),
        "Ba": (348, 28),
        "Bb": (762, 28),
        "Mb": (877, 28),
        "unloading": (1034, 28),
    },
    ((492, 176), (708, 176)),
    (600, 78),
)
NARROW = _plan(
    (366, 392),
    3,
    {
        "loading": (2, 26),
        "Ma": (117, 26),
        "Ba": (274, 26),
        "Bb": (2, 272),
        "Mb": (117, 272),
        "unloading": (274, 272),
    },
    ((319, 236), (47, 236)),
    (183, 166),
)
