"""The titles and axes that the charts share."""

from matplotlib.axes import Axes

from cellsim.report import palette
from cellsim.report.charts.canvas import plain_text


def draw_titles(ax: Axes, title: str, subtitle: str) -> None:
    """Write a title and a subtitle above the axes."""
    ax.set_title(title, loc="left", pad=30, size=18, color=palette.INK, **plain_text())
    ax.annotate(
        subtitle,
        (0, 1),
        (0, 9),
        xycoords="axes fraction",
        textcoords="offset points",
        fontsize=12,
        color=palette.MUTED,
        **plain_text(),
    )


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
