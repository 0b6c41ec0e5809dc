"""Column widths with which a sheet prints on A4 in letters that can be read.

A width counts the digits of a sheet's usual font, which has 11 points.
"""

from collections.abc import Sequence
from textwrap import wrap
from typing import NamedTuple

MARGIN = 0.4  # in inches

_UPRIGHT, _LANDSCAPE = 8.27, 11.69  # the paper's width
_PIXELS_AN_INCH = 96
# At this scale the letters have 9.1 points.
_LEAST_SCALE = 0.83
# Printers and spreadsheets differ a little in how wide they make a column.
_SAFETY = 1.06
_PADDING = 3
_LONGEST_LINE = 110
_LONGEST_LINE_BESIDE_OTHERS = 50
# The letters of a wrapped text's lines: as a rule, and where a column is wanted at any price.
SHORT_LINE, SHORTEST_LINE = 20, 10
_LEAST_FOR_A_TITLE = 60


class ColumnSize(NamedTuple):
    """The letters of a column's title and of its longest value, and whether it holds texts.

    ``shortest_line`` is how far those may be wrapped.
    """

    title: int
    letters: int
    can_wrap: bool
    shortest_line: int = SHORT_LINE

    @property
    def width(self) -> int:
        """Its width where there is room."""
        return min(max(self.title, self.letters), _LONGEST_LINE_BESIDE_OTHERS) + _PADDING

    @property
    def least_width(self) -> int:
        """Its width if its texts are wrapped."""
        return min(self.width, self.shortest_line + _PADDING) if self.can_wrap else self.width


class Page(NamedTuple):
    """How to print a sheet. ``scale`` is in per cent."""

    is_landscape: bool
    scale: int


def fits(columns: Sequence[ColumnSize]) -> bool:
    """Whether the columns can stand side by side on a page."""
    return _scale([column.least_width for column in columns], _LANDSCAPE) >= _LEAST_SCALE


def widths(columns: Sequence[ColumnSize]) -> list[int]:
    """The columns' widths. The widest texts are wrapped until the page has room for all."""
    found = [column.width for column in columns]
    if len(columns) <= 3:  # prose, with its labels
        found = [min(max(each.title, each.letters), _LONGEST_LINE) + _PADDING for each in columns]
    found[-1] += max(0, _LEAST_FOR_A_TITLE - sum(found))
    while _scale(found, _LANDSCAPE) < _LEAST_SCALE:
        can_shrink = [at for at, column in enumerate(columns) if found[at] > column.least_width]
        if not can_shrink:
            break
        found[max(can_shrink, key=found.__getitem__)] -= 1
    return found


def page_for(column_widths: Sequence[int]) -> Page:
    """Upright if the letters stay large enough, and else on its side."""
    is_landscape = _scale(column_widths, _UPRIGHT) < _LEAST_SCALE
    scale = _scale(column_widths, _LANDSCAPE if is_landscape else _UPRIGHT)
    return Page(is_landscape, max(10, min(100, int(100 * scale))))


def lines(text: str, width: int) -> int:
    """How many lines a text takes in a column."""
    letters = width - _PADDING
    return 1 if len(text) <= letters else len(wrap(text, letters))


def _scale(column_widths: Sequence[int], paper: float) -> float:
    pixels = sum(7 * width + 5 for width in column_widths)
    return (paper - 2 * MARGIN) * _PIXELS_AN_INCH / (pixels * _SAFETY)
