"""How a Gantt chart draws each kind of activity that is not work on a job."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from cellsim.model.results.activities import (
    BLOCKED,
    DOWN,
    EMPTY,
    OFF_SHIFT,
    REPAIR,
    SETUP,
    Activities,
)
from cellsim.model.stage import Kind, Stage
from cellsim.report import palette


class Look(NamedTuple):
    """Matplotlib's style, the share of the lane's height, and whether bars have the kind's name."""

    style: Mapping[str, Any]
    height: float = 1
    is_named: bool = False


def _patterned(
    fill: str, lines: str, hatch: str, outline: float = 0, **more: Any
) -> dict[str, Any]:
    return {"facecolor": fill, "edgecolor": lines, "hatch": hatch, "linewidth": outline, **more}


# In the order of the legend.
_LOOKS = {
    EMPTY: Look({"facecolor": palette.EMPTY_RETURN, "edgecolor": "white", "linewidth": 0}, 1 / 4),
    SETUP: Look(_patterned(palette.SETUP, palette.MUTED, "....", 0.5)),
    BLOCKED: Look(_patterned(palette.BLOCKED, palette.INK, "///"), 0.7, is_named=True),
    DOWN: Look(_patterned("#FDEDE5E6", palette.CURSOR, "xx", 0.6, zorder=2.5)),
    OFF_SHIFT: Look({"facecolor": palette.OFF_SHIFT, "linewidth": 0, "zorder": 2.5}),
    REPAIR: Look(_patterned(palette.CURSOR, "white", "xx", zorder=2.4)),
}


def looks_of(activities: Activities) -> dict[str, Look]:
    """The look of each kind that cellsim knows, and of each of the user's own."""
    own = {
        kind: Look(
            {"facecolor": fill, "edgecolor": edge, "linewidth": 1.2, "zorder": 2.2}, 0.8, True
        )
        for kind, (fill, edge) in palette.colours_of_kinds(activities.own_kinds).items()
    }
    return _LOOKS | own


def style_on(stage: Stage, kind: str, look: Look) -> dict[str, Any]:
    """A loaded part nearly always waits for its machine, so at a station that is no alarm."""
    is_usual = kind == BLOCKED and stage.kind is Kind.STATION
    return {**look.style, "alpha": 0.3} if is_usual else dict(look.style)
