"""Paints shapes into frames. Matplotlib draws each shape once, and frames get copies of it."""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from math import hypot
from typing import NamedTuple

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.transforms import Affine2D, Bbox
from numpy.typing import NDArray

from cellsim.report.floor_plan import Point
from cellsim.report.video.shapes import Item, Shape

Frame = NDArray[np.uint8]  # rows, columns, RGBA

_SHAPES_KEPT = 2_000
_LARGEST_SHAPE = (2_600, 170)  # in the floor's units


class _Sprite(NamedTuple):
    """A shape's pixels, how opaque each is, and where its top left corner lies from its centre."""

    colours: NDArray[np.float32]
    opacity: NDArray[np.float32]
    left: int
    top: int


class Painter:
    """Paints one floor. Its ``origin`` is in pixels, and its unit is ``scale`` of them."""

    def __init__(self, origin: Point, scale: float) -> None:
        self._origin = origin
        self._scale = scale
        width, height = (2 * round(side * scale / 2) + 8 for side in _LARGEST_SHAPE)
        self._canvas = FigureCanvasAgg(Figure((width / 100, height / 100), dpi=100))
        self._centre = width // 2, height // 2
        self._to_pixels = Affine2D().scale(scale, -scale).translate(*self._centre)
        self._sprite_of = lru_cache(_SHAPES_KEPT, typed=True)(self._drawn)

    def paint(self, frame: Frame, items: Iterable[Item]) -> None:
        """Lay the items over what the frame has. What lies beyond its edges is cut off."""
        for item in items:
            sprite = self._sprite_of(item.shape)
            x, y = (
                round(origin + self._scale * at)
                for origin, at in zip(self._origin, item.at, strict=True)
            )
            top, left = y + sprite.top, x + sprite.left
            height, width, _ = sprite.colours.shape
            area = frame[
                max(0, top) : max(0, top + height), max(0, left) : max(0, left + width), :3
            ]
            inside = np.s_[max(0, -top) :, max(0, -left) :]
            colours, opacity = (
                each[inside][: area.shape[0], : area.shape[1]] for each in sprite[:2]
            )
            area[...] = area + (colours - area) * opacity + 0.5

    def _drawn(self, shape: Shape) -> _Sprite:
        renderer = self._canvas.get_renderer()
        pixels = np.asarray(renderer.buffer_rgba())
        extents = []
        for artist in shape.artists(self._scale):
            artist.set(figure=self._canvas.figure, transform=self._to_pixels)
            artist.draw(renderer)
            extents.append(artist.get_window_extent(renderer))
        left, bottom, right, top = map(round, Bbox.union(extents).padded(4).extents)
        left, top = max(0, left), max(0, len(pixels) - top)
        area = pixels[top : len(pixels) - bottom, left:right]
        drawn = area.astype(np.float32)
        area[...] = 0
        x, y = self._centre
        return _Sprite(
            drawn[..., :3], drawn[..., 3:] / np.float32(255), left - x, top - (len(pixels) - y)
        )


class Glide:
    """Lets a tile that has changed its place get there over a few frames."""

    def __init__(self, share_left_after_a_frame: float) -> None:
        self._share = share_left_after_a_frame
        self._before: dict[int, list[tuple[Item, Point]]] = {}

    def eased(self, items: Iterable[Item]) -> Iterator[Item]:
        """The items of the next frame, with the tiles on top and on their way."""
        tiles = []
        for item in items:
            if item.part is None:
                yield item
            else:
                tiles.append((item, self._lag_of(item, self._before.get(item.part, []))))
        self._before = {}
        for item, (across, down) in tiles:
            self._before.setdefault(item.part or 0, []).append((item, (across, down)))
            yield item._replace(at=(item.at[0] + across, item.at[1] + down))

    def _lag_of(self, tile: Item, earlier: list[tuple[Item, Point]]) -> Point:
        """How far from its place the tile is still drawn. A job of a log may be in two places."""
        if not earlier:
            return 0, 0
        was, (across, down) = next(
            (each for each in earlier if each[0].place == tile.place), earlier[0]
        )
        if was.place != tile.place:
            across, down = across + was.at[0] - tile.at[0], down + was.at[1] - tile.at[1]
        across, down = across * self._share, down * self._share
        return (across, down) if hypot(across, down) >= 2 else (0, 0)
