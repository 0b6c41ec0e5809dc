"""The things that stand on the floor of a video, and how each is drawn about its centre."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from matplotlib.artist import Artist
from matplotlib.lines import Line2D
from matplotlib.patches import Circle, FancyBboxPatch, Rectangle
from matplotlib.text import Text

from cellsim.report import palette
from cellsim.report.charts.canvas import plain_text
from cellsim.report.floor_plan import PART_SIZE, Point

_LONGEST_LABEL = 10


class Words(NamedTuple):
    """A line of text. ``side`` says which of its ends, or its centre, stands at the given point."""

    text: str
    size: float
    colour: str = palette.MUTED
    side: str = "center"

    def artists(self, scale: float) -> Iterator[Artist]:
        """Lengths are in the floor's units, but points are not, so they take the floor's scale."""
        style: dict[str, Any] = {"ha": self.side, "va": "center_baseline", **plain_text()}
        yield Text(0, 0, self.text, fontsize=self.size * scale, color=self.colour, **style)


class Slab(NamedTuple):
    """A box with round corners."""

    size: Point
    fill: str
    edge: str = "none"
    rounding: float = 5

    def artists(self, scale: float, centre: Point = (0, 0)) -> Iterator[Artist]:
        """The box."""
        corner = centre[0] - self.size[0] / 2, centre[1] - self.size[1] / 2
        style = f"round,pad=0,rounding_size={self.rounding}"
        yield FancyBboxPatch(corner, *self.size, style, fc=self.fill, ec=self.edge, lw=1.2 * scale)


class Tile(NamedTuple):
    """A part, with its job's name."""

    name: str
    colour: str
    size: float = 1

    def artists(self, scale: float) -> Iterator[Artist]:
        """The tile and its label."""
        name = self.name
        label = name if len(name) <= _LONGEST_LABEL else f"{name[:4]}…{name[-4:]}"
        sides = PART_SIZE[0] * self.size, PART_SIZE[1] * self.size
        yield from Slab(sides, self.colour, rounding=5 * self.size).artists(scale)
        size = size_to_fit(label, PART_SIZE[0] - 4) * self.size
        yield from Words(label, size, palette.text_colour(self.colour)).artists(scale)


class Vehicle(NamedTuple):
    """A vehicle, about the point where its wheels meet the rail."""

    colour: str
    size: float

    def artists(self, scale: float) -> Iterator[Artist]:
        """Its body and its wheels."""
        size = self.size
        body = Slab((84 * size, 14 * size), self.colour, rounding=5 * size)
        yield from body.artists(scale, centre=(0, -17 * size))
        for wheel in (-26 * size, 26 * size):
            yield Circle((wheel, -7 * size), 7 * size, fc=palette.INK, ec="white", lw=scale)


class Progress(NamedTuple):
    """A bar that fills from the left. ``done`` is in the same units as its width."""

    size: Point
    done: int
    colour: str = palette.BUSY

    def artists(self, _: float) -> Iterator[Artist]:
        """The empty bar, and what is filled of it."""
        width, height = self.size
        corner = -width / 2, -height / 2
        yield Rectangle(corner, width, height, facecolor=palette.GRID, linewidth=0)
        yield Rectangle(corner, self.done, height, facecolor=self.colour, linewidth=0)


class Stroke(NamedTuple):
    """A line through some points."""

    points: tuple[Point, ...]
    colour: str
    width: float

    def artists(self, scale: float) -> Iterator[Artist]:
        """The line."""
        across, down = zip(*self.points, strict=True)
        yield Line2D(across, down, color=self.colour, linewidth=self.width * scale)


Shape = Words | Slab | Tile | Vehicle | Progress | Stroke


class Item(NamedTuple):
    """A shape at a point of the floor.

    A tile also has its ``part``, and the ``place`` that it is in. It glides when that changes.
    """

    at: Point
    shape: Shape
    part: int | None = None
    place: object = None


def size_to_fit(text: str, width: float, largest: float = 12) -> float:
    """A size in points at which a text is no wider than so many of the floor's units."""
    return min(largest, 0.72 * width / max(1, sum(map(_width_in_ems, text))))


def _width_in_ems(character: str) -> float:
    is_east_asian = character > "\u2e7f"
    if is_east_asian or character in "MWmw":
        return 1
    return 0.74 if character.isupper() else 0.62
