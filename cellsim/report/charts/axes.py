"""The titles and axes that the charts share."""

from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from cellsim.messages.errors import shorten
from cellsim.report import palette
from cellsim.report.charts.canvas import Canvas, plain_text

_HEADER_INCHES = 1.0


def draw_titles(ax: Axes, title: str, subtitle: str) -> None:
    """Write a title and a subtitle above the axes."""
    ax.set_title(title, loc="left", pad=30, size=18, color=palette.INK, **plain_text())
    ax.annotate(
        subtitle,
        (0, 1),
        (0, 9),
        xycoords="axes fraction",
        textcoords="offset points",
        fontsize=subtitle_size(subtitle),
        color=palette.MUTED,
        **plain_text(),
    )


def subtitle_size(subtitle: str) -> float:
    """A size in points at which a line fits the width of a slide."""
    return min(12, 1450 / max(1, len(subtitle)))


def titled_figure(title: str, subtitle: str, width: float = 12.8, height: float = 6.4) -> Figure:
    """A figure for several axes, with a title and a subtitle above them all."""
    figure = Canvas(figsize=(width, height), facecolor="white")
    figure.set_layout_engine("constrained", rect=(0.01, 0.01, 0.98, 1 - _HEADER_INCHES / height))
    for inches, text, size, colour in (
        (0.45, title, 18, palette.INK),
        (0.76, subtitle, 12, palette.MUTED),
    ):
        figure.text(0.3 / width, 1 - inches / height, text, size=size, color=colour, **plain_text())
    return figure


def with_its_unit(label: str, unit: str) -> str:
    """The label of an axis."""
    return f"{label} ({shorten(unit, 30)})" if unit else label


def draw_legend(ax: Axes, **placing: Any) -> None:
    """A legend whose text shows as it was typed."""
    for text in ax.legend(fontsize=12, frameon=False, **placing).get_texts():
        text.set(**plain_text())


def draw_frame(ax: Axes, across: str, up: str) -> None:
    """Labelled axes with level grid lines."""
    ax.set_xlabel(across, fontsize=13, color=palette.INK, **plain_text())
    ax.set_ylabel(up, fontsize=13, color=palette.INK, **plain_text())
    ax.tick_params(labelsize=12, colors=palette.MUTED)
    ax.tick_params(axis="y", length=0)
    ax.grid(axis="y", color=palette.GRID)
    ax.set_axisbelow(True)
    ax.spines[["left", "right", "top"]].set_visible(False)
    ax.spines["bottom"].set_color(palette.MUTED)
