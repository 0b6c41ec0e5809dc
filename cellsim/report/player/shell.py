"""Packs data and the files in web/ into one HTML page that needs no network."""

import html
import json
from collections.abc import Mapping, Sequence
from pathlib import Path
from string import Template

import numpy as np

from cellsim.analysis.snapshots import STATE_WORDS
from cellsim.model.doubts import Doubt
from cellsim.model.stage import Stage
from cellsim.model.time.calendar import Calendar
from cellsim.model.time.clock import TICKS_PER_UNIT, Ints
from cellsim.report import floor_plan, palette

# JavaScript's numbers are whole up to 2**53 ticks.
MAX_PAGE_TIME = 9_000_000_000

_WEB = Path(__file__).with_name("web")
# By folder, and in the order in which they load. A script needs only those before it.
_SCRIPTS_OF_THE_PLAYER = {
    "playing": "wording uptime calendar dom scene snapshots legend floor-view gantt-axis "
    "gantt-lots gantt-view gantt-gestures playback keys player"
}
_TEXTS = ("title", "subtitle", "notes", "measure", "score")
_MARKUP = ("doubts", "introduction", "cards")


def packed_page(data: Mapping[str, object], scripts: Mapping[str, str], **parts: str) -> str:
    """The player, with further scripts and their data. Of the parts, the texts are escaped here."""
    folders = [*_SCRIPTS_OF_THE_PLAYER.items(), *scripts.items()]
    sources = [source(f"{folder}/{name}.js") for folder, names in folders for name in names.split()]
    return Template(source("page.html")).substitute(
        {name: html.escape(parts.get(name, "")) for name in _TEXTS},
        **{name: parts.get(name, "") for name in _MARKUP},
        style=source("page.css"),
        # With no "<" in the data, no name can close its script element.
        data=json.dumps(data, separators=(",", ":")).replace("<", "\\u003c"),
        scripts="\n".join(f"<script>\n{script}</script>" for script in sources),
    )


def embedded(page_text: str) -> str:
    """A page in a frame of its own, so that several can share a notebook."""
    return (
        f'<iframe title="cellsim player" srcdoc="{html.escape(page_text)}" '
        'style="width:100%;height:900px;border:0"></iframe>'
    )


def doubts_html(doubts: Sequence[Doubt]) -> str:
    """A card for the top of a page; nothing without a doubt."""
    if not doubts:
        return ""
    lines = ['<section id="doubts" class="card" role="alert"><h2>The job table is in doubt</h2>']
    for doubt in doubts:
        lines.append(
            f"<p><strong>{html.escape(doubt.about)}:</strong> {html.escape(doubt.question)}</p><ul>"
        )
        for choice in doubt.choices:
            options = html.escape(choice.for_a_shell())
            lines.append(
                f"<li>If {html.escape(choice.means)}, run it with <code>{options}</code></li>"
            )
        lines.append("</ul>")
    return "\n".join([*lines, "</section>\n  "])


def source(name: str) -> str:
    """The text of a file in web/."""
    return (_WEB / name).read_text(encoding="utf-8")


def player_data(
    time_unit: str, calendar: Calendar | None, families: Mapping[str, int]
) -> dict[str, object]:
    """What the player needs, whatever it plays."""
    return {
        "unit": time_unit,
        "ticksPerUnit": TICKS_PER_UNIT,
        "calendar": calendar and _calendar_data(calendar),
        "colours": [(colour, palette.text_colour(colour)) for colour in palette.FILLS],
        "colourOfFamily": list(families.items()),
        "ownKinds": [],
        "stateWords": STATE_WORDS,
        "partSize": floor_plan.PART_SIZE,
        "vehicleHeight": floor_plan.VEHICLE_HEIGHT,
        "mostVehiclesShown": floor_plan.MOST_VEHICLES_SHOWN,
        "mostPalletsShown": floor_plan.MOST_PALLETS_SHOWN,
    }


def stage_data(stage: Stage) -> dict[str, object]:
    """A stage as the player takes it."""
    basics = {name: getattr(stage, name) for name in ("name", "kind", "label", "units", "places")}
    return basics | {"keepsOrder": stage.keeps_order}


def floor_plan_data(wide: floor_plan.FloorPlan, narrow: floor_plan.FloorPlan) -> dict[str, object]:
    """The plans for a wide screen and for a narrow one."""

    def data(plan: floor_plan.FloorPlan) -> dict[str, object]:
        boxes = [box._asdict() for box in plan.boxes]
        return plan._asdict() | {"boxes": boxes, "rack": plan.rack and plan.rack._asdict()}

    return {"wide": data(wide), "narrow": data(narrow)}


def packed_times(ticks: Ints) -> tuple[int, list[int]]:
    """A column as a unit, and the differences in that unit. That takes a fifth of the digits."""
    steps = np.diff(ticks, prepend=0)
    unit = int(np.gcd.reduce(steps)) or 1
    return unit, (steps // unit).tolist()


def _calendar_data(calendar: Calendar) -> dict[str, object]:
    fields = {name: value for name, value in vars(calendar).items() if name != "start"}
    fields["year"] = calendar.start.year
    return {name: np.asarray(value).tolist() for name, value in fields.items()}
