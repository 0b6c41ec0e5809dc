"""Streams frames into a GIF, storing only the pixels that change.

Pillow's own writer keeps every frame in memory, and reduces each whole frame to a palette.
"""

from collections.abc import Iterable
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import GifImagePlugin, Image

from cellsim.report.video.painter import Frame

_KEEP_PREVIOUS_FRAME = 1
_EXACT_COLOURS = 64


def write_gif(frames: Iterable[Frame], fps: float, path: Path) -> None:
    """Write a GIF that loops for ever."""
    previous = None
    with path.open("wb") as file:
        for number, frame in enumerate(frames):
            pixels = frame.view(np.uint32)[:, :, 0]
            if previous is None:
                canvas = Image.new("P", pixels.shape[::-1])
                file.writelines(GifImagePlugin.getheader(canvas, info={"loop": 0})[0])
                previous = ~pixels
            patch, corner, clear = _patch(pixels, pixels != previous)
            previous[:] = pixels
            # GIF counts in hundredths of a second. Rounding the running total avoids drift.
            hundredths = round(100 * (number + 1) / fps) - round(100 * number / fps)
            blocks = GifImagePlugin.getdata(
                patch,
                corner,
                duration=10 * hundredths,
                transparency=clear,
                disposal=_KEEP_PREVIOUS_FRAME,
                include_color_table=True,
            )
            file.writelines(blocks)
        file.write(b";")


def _patch(
    pixels: NDArray[np.uint32], changed: NDArray[np.bool_]
) -> tuple[Image.Image, tuple[int, int], int]:
    """The changed pixels with a palette of their own, its corner, and its transparent index."""
    if not changed.any():
        changed[0, 0] = True
    rows = np.flatnonzero(changed.any(axis=1))
    columns = np.flatnonzero(changed.any(axis=0))
    area = slice(rows[0], rows[-1] + 1), slice(columns[0], columns[-1] + 1)
    colours, index_of_pixel = _palette(pixels[area][changed[area]])
    clear = len(colours) // 3
    indices = np.full(changed[area].shape, clear, dtype=np.uint8)
    indices[changed[area]] = index_of_pixel
    patch = Image.fromarray(indices)
    patch.putpalette([*colours, 255, 255, 255])
    return patch, (int(columns[0]), int(rows[0])), clear


def _palette(pixels: NDArray[np.uint32]) -> tuple[list[int], NDArray[np.intp]]:
    """At most 255 colours as a flat RGB list, and each pixel's index among them."""
    distinct, inverse, counts = np.unique(pixels, return_inverse=True, return_counts=True)
    rgb = distinct.view(np.uint8).reshape(-1, 4)[:, :3]
    if len(distinct) <= 255:
        return rgb.ravel().tolist(), inverse
    # Flat areas must keep their exact colour, or a part leaves a ghost where it stood.
    exact = np.argsort(-counts, kind="stable")[:_EXACT_COLOURS]
    reduced = Image.fromarray(rgb[None]).quantize(255 - _EXACT_COLOURS, Image.Quantize.FASTOCTREE)
    index_of_colour = np.asarray(reduced)[0].astype(np.intp) + _EXACT_COLOURS
    index_of_colour[exact] = np.arange(_EXACT_COLOURS)
    colours = [*rgb[exact].ravel().tolist(), *(reduced.getpalette() or [])]
    return colours[: 3 * 255], index_of_colour[inverse]
