"""The page that only plays: of a log, of a cell of the user's own, or of several runs."""

import html

import numpy as np

from cellsim.messages.wording import decimals_that_matter
from cellsim.model.results.activities import Track
from cellsim.model.time.clock import to_ticks
from cellsim.report import palette
from cellsim.report.floor_plan import NARROW, WIDE
from cellsim.report.picture import Picture, Show
from cellsim.report.player.shell import (
    MAX_PAGE_TIME,
    doubts_html,
    floor_plan_data,
    packed_page,
    packed_times,
    player_data,
    stage_data,
)
from cellsim.report.short_names import short_names

MAX_PAGE_ACTIVITIES = 500_000


def why_not_to_watch(show: Show) -> str | None:
    """Say which of the page's limits a show exceeds; None if it fits."""
    lanes = (lane for picture in show.pictures for lane in picture.activities.lanes)
    count = sum(len(track.start) for lane in lanes for track in lane.tracks.values())
    if count > MAX_PAGE_ACTIVITIES:
        return f"the page shows at most {MAX_PAGE_ACTIVITIES:,} activities, and there are {count:,}"
    if show.end > MAX_PAGE_TIME:
        return f"the page shows times of at most {MAX_PAGE_TIME:,}"
    return None


def page_to_watch(show: Show, summary: str, seconds: float | None = None, note: str = "") -> str:
    """``summary`` is a text for under the player, and ``note`` one for above it.

    ``seconds`` is how long one play takes.
    """
    pictures = show.pictures
    first = pictures[0]
    # A job that is in several pictures is one job, and lights up in all of them.
    colour_of: dict[str, int] = {}
    for picture in pictures:
        for job, colour in zip(picture.activities.jobs, picture.colours.tolist(), strict=True):
            colour_of.setdefault(job, colour)
    names = list(colour_of)
    index_of = {name: index for index, name in enumerate(names)}
    own_kinds = list(dict.fromkeys(kind for each in pictures for kind in each.activities.own_kinds))
    part_count = len(first.activities.job_of_part)
    has_long_times = any(picture.has_long_times for picture in pictures)
    data = player_data(first.time_unit, first.calendar, first.families) | {
        "seconds": seconds or min(120, 5 + 2 * part_count),
        "ticksShown": 10 ** (6 - decimals_that_matter(show.end - show.begin))
        if has_long_times
        else 1,
        "ownKinds": [
            (kind, *colours) for kind, colours in palette.colours_of_kinds(own_kinds).items()
        ],
        "laneNames": [lane.name for picture in pictures for lane in picture.activities.lanes],
        "jobs": {
            "names": names,
            "shortNames": short_names(names).names,
            "colours": list(colour_of.values()),
            "noun": first.noun,
        },
        "scenes": [_scene(picture, index_of) for picture in pictures],
    }
    card = (
        '<details class="card" open><summary><h2>Summary</h2></summary>'
        f'<pre id="summary">{html.escape(summary)}</pre></details>'
    )
    texts = {"title": show.name, "subtitle": show.subtitle, "notes": note}
    if first.run:
        texts["doubts"] = doubts_html(first.run.doubts)
    if len(pictures) == 1:
        measure, _, score = first.ending.partition(" ")
        texts |= {"measure": measure.capitalize(), "score": score}
    return packed_page(data, {"views": "watching"}, cards=card, **texts)


def _scene(picture: Picture, index_of: dict[str, int]) -> dict[str, object]:
    activities = picture.activities
    stages = [stage.name for stage in activities.route]
    jobs = np.array([index_of[job] for job in activities.jobs], dtype=np.int64)
    begin, end = to_ticks(np.array([activities.begin, activities.end], dtype=float)).tolist()
    return {
        "name": picture.name,
        "ending": picture.ending,
        "route": list(map(stage_data, activities.route)),
        "lanes": [
            (
                stages.index(lane.stage.name),
                lane.unit,
                [(kind, _packed(each)) for kind, each in lane.tracks.items()],
            )
            for lane in activities.lanes
        ],
        "queues": [(stage, _packed(waits)) for stage, waits in activities.queues.items()],
        "jobOfPart": jobs[activities.job_of_part].tolist(),
        "inProcess": _packed(activities.in_process),
        "begin": begin,
        "end": end,
        "hasLots": activities.has_lots,
        "pallets": picture.pallets,
        "floorPlans": floor_plan_data(*map(picture.floor_plan, (WIDE, NARROW))),
        "path": [
            {"resource": leg.resource, "vehicle": leg.vehicle, "start": start, "end": stop}
            for leg in picture.path
            for start, stop in [to_ticks(np.array([leg.start, leg.end], dtype=float)).tolist()]
        ],
    }


def _packed(track: Track) -> dict[str, object]:
    start, end = (packed_times(to_ticks(np.minimum(times, MAX_PAGE_TIME))) for times in track[1:])
    return {"parts": track.parts.tolist(), "start": start, "end": end}
