"""Packs a run and the files in web/ into one HTML page that needs no network."""

import html
import json
from collections.abc import Sequence
from dataclasses import asdict
from itertools import combinations
from pathlib import Path
from string import Template

import numpy as np

from cellsim.analysis.run_record import RunRecord
from cellsim.messages.wording import date_words, decimals_that_matter
from cellsim.model.doubts import Doubt
from cellsim.model.limits import MAX_CAPACITY, MAX_NAME_LENGTH, MAX_PARTS, MAX_TIME, MAX_VEHICLES
from cellsim.model.objectives import OBJECTIVES, Objective
from cellsim.model.results.solution import SolutionRecord
from cellsim.model.route import AGV, MACHINE_OF_SETUP, MACHINES, RESOURCE_OF_WORK, STATION_OF_WORK
from cellsim.model.scenario import Scenario
from cellsim.model.settings import SET_UP_FOR
from cellsim.model.time.calendar import Calendar
from cellsim.model.time.clock import NEVER, TICKS_PER_UNIT, Ints
from cellsim.report import floor_plan, palette
from cellsim.report.player.editable import editable_data
from cellsim.report.short_names import short_names
from cellsim.report.text.descriptions import (
    noun_for_parts,
    reading_words,
    scope_of_a_proof,
    words_for,
)
from cellsim.rules import activities
from cellsim.rules.table import FROM_BB_ON, TABLE, facts_of
from cellsim.stochastic.draws import realization

MAX_PAGE_JOBS = 10_000
MAX_PAGE_PARTS = 100_000
MAX_PAGE_FAILURES = 50_000
# JavaScript's numbers are whole up to 2**53 ticks.
MAX_PAGE_TIME = 9_000_000_000

_WEB = Path(__file__).with_name("web")
# By folder, and in the order in which they load. A script needs only those before it.
_SCRIPTS = {
    "arithmetic": "wording uptime calendar order-book objectives recurrences timeline snapshots "
    "key-figures measures flow",
    "editing": "job-fields job-text pasted-table design search dom cell-editor plan-file keeping "
    "workbench",
    "views": "story floor-view gantt-axis gantt-lots gantt-view gantt-gestures order-editor "
    "job-editor order-chart flow-view panels playback keys main",
}
_RULE_SETTINGS = {
    name
    for terms in TABLE.values()
    for term in terms
    for name in (term.back_by, *term.when, *term.unless)
}


def why_no_page(scenario: Scenario) -> str | None:
    """Say which of the page's limits a scenario exceeds; None if it fits."""
    ticks = scenario.part_ticks
    if (jobs := len(scenario.as_sequenced)) > MAX_PAGE_JOBS:
        return f"the page shows at most {MAX_PAGE_JOBS:,} jobs, and there are {jobs:,}"
    if len(ticks) > MAX_PAGE_PARTS:
        most = f"{MAX_PAGE_PARTS:,} {noun_for_parts(scenario)}s"
        return f"the page shows at most {most}, and there are {len(ticks):,}"
    if scenario.randomness.expected_failures(ticks) > MAX_PAGE_FAILURES:
        return f"the page shows runs with at most about {MAX_PAGE_FAILURES:,} failures"
    if scenario.longest_run + scenario.stops.last_end > MAX_PAGE_TIME * TICKS_PER_UNIT:
        return f"the page needs all times to add up to at most {MAX_PAGE_TIME:,}"
    return None


def page(
    record: RunRecord, best: SolutionRecord, seconds: float | None = None, hide_best: bool = False
) -> str:
    """The page. ``best`` is the best known solution; ``seconds`` is how long one play takes."""
    # With no "<" in the data, no name can close its script element.
    data = json.dumps(_data(record, best, seconds, hide_best), separators=(",", ":")).replace(
        "<", "\\u003c"
    )
    return Template(_source("page.html")).substitute(
        title=html.escape(record.scenario.name or "Cell"),
        notes=html.escape(reading_words(record.scenario.notes)),
        doubts=_doubts_html(record.scenario.doubts),
        cell=html.escape(_cell_words(record.scenario)),
        style=_source("page.css"),
        data=data,
        scripts="\n".join(f"<script>\n{script}</script>" for script in _scripts()),
    )


def _cell_words(scenario: Scenario) -> str:
    """What the cell is, for a reader who has never seen one."""
    ma, mb = (scenario.labels[machine.name] for machine in MACHINES)
    return (
        f"Every job is worked on by two machines, {ma} and then {mb}. A vehicle, the AGV, carries "
        "it from buffer Ba to buffer Bb in the time t_ab, and drives back empty in the time t_ba."
    )


def _doubts_html(doubts: Sequence[Doubt]) -> str:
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


def embedded(page_text: str) -> str:
    """A page in a frame of its own, so that several can share a notebook."""
    return (
        f'<iframe title="cellsim player" srcdoc="{html.escape(page_text)}" '
        'style="width:100%;height:900px;border:0"></iframe>'
    )


def _scripts() -> list[str]:
    return [
        _source(f"{folder}/{name}.js") for folder in _SCRIPTS for name in _SCRIPTS[folder].split()
    ]


def _source(name: str) -> str:
    return (_WEB / name).read_text(encoding="utf-8")


def _data(
    record: RunRecord, best: SolutionRecord, seconds: float | None, hide_best: bool
) -> dict[str, object]:
    scenario = record.scenario
    order = record.solution.order
    decimals = decimals_that_matter(record.makespan) if record.realization.is_random else 6
    return {
        "unit": scenario.time_unit,
        "ticksPerUnit": TICKS_PER_UNIT,
        "seconds": seconds or min(120, 5 + 2 * scenario.book.part_count),
        **editable_data(scenario),
        "colourOfJob": palette.colours_by_job(scenario, order).tolist(),
        "colourOfFamily": list(palette.family_colours(scenario).items()),
        "shortNames": short_names(scenario.names).names,
        "labels": scenario.labels,
        "colours": [(colour, palette.text_colour(colour)) for colour in palette.FILLS],
        "cell": cell_data(record),
        "table": {instant: [term._asdict() for term in terms] for instant, terms in TABLE.items()},
        "fromBbOn": FROM_BB_ON,
        "resourceOf": RESOURCE_OF_WORK,
        "calendar": scenario.calendar and _calendar_data(scenario.calendar),
        "dueDates": _due_dates(scenario),
        "mix": scenario.mix,
        "variations": [
            each and dict(each) for each in (scenario.ma_variation, scenario.mb_variation)
        ],
        "leftOutOfTheFlow": _left_out_of_the_flow(scenario),
        "scopeOfAProof": scope_of_a_proof(scenario),
        "isOrderBook": scenario.is_order_book,
        "activities": {
            name: each
            for name, each in vars(activities).items()
            if name.isupper() and isinstance(each, dict | tuple) and name != "BUFFERS"
        },
        "seed": str(record.seed),
        "replication": record.replication,
        "isRunAgainBySeed": _is_run_again_by_seed(record),
        "ticksShown": 10 ** (6 - decimals),
        "optimizer": record.solution.optimizer,
        "order": order.tolist(),
        "tracedSteps": {
            instant: _steps(column) for instant, column in record.timetable.ticks.items()
        },
        "validation": str(record.validation),
        "objectives": {each.name: _objective_data(each) for each in OBJECTIVES.values()},
        "best": {
            "order": None if hide_best else best.order.tolist(),
            # As text, since a weighted sum can outgrow JavaScript's numbers.
            "score": str(best.score),
            "bound": str(best.bound.score),
            "reason": best.bound.reason,
        },
        "partSize": floor_plan.PART_SIZE,
        "vehicleHeight": floor_plan.VEHICLE_HEIGHT,
        "mostVehiclesShown": floor_plan.MOST_VEHICLES_SHOWN,
        "limits": {
            "jobs": MAX_PAGE_JOBS,
            "parts": MAX_PAGE_PARTS,
            "pieces": MAX_PARTS,
            "time": MAX_TIME,
            "name": MAX_NAME_LENGTH,
            "places": MAX_CAPACITY,
            "vehicles": MAX_VEHICLES,
        },
        "mostPalletsShown": floor_plan.MOST_PALLETS_SHOWN,
        "plans": {"wide": _plans(floor_plan.WIDE), "narrow": _plans(floor_plan.NARROW)},
    }


def _is_run_again_by_seed(record: RunRecord) -> bool:
    """Whether ``run`` draws these times from the run's seed. Those of a flow's jobs it does not."""
    if record.seed is None or record.replication is None:
        return False
    again = realization(record.scenario, record.seed, record.replication).work
    return all(
        np.array_equal(work.with_repairs(), again[operation].with_repairs())
        for operation, work in record.realization.work.items()
    )


def _left_out_of_the_flow(scenario: Scenario) -> list[str]:
    """What ``cellsim flow`` allows for in this scenario, and the page's own flow does not."""
    has = {
        "the failures": any(scenario.by_resource("failures").values()),
        "the variation of the trips": scenario.agv_variation,
        "the time between orders": scenario.interval,
        f"the rule {scenario.rule}": scenario.rule not in (None, "fifo"),
    }
    return [words for words, is_there in has.items() if is_there]


def _steps(ticks: Ints) -> tuple[int, list[int]]:
    """A column as a unit, and the differences in that unit. That takes a fifth of the digits."""
    steps = np.diff(ticks, prepend=0)
    unit = int(np.gcd.reduce(steps)) or 1
    return unit, (steps // unit).tolist()


def _plans(plan: floor_plan.FloorPlan) -> dict[str, object]:
    """The plan for any cell that the reader can make, by what it has: "pallets loading"."""
    things = ("pallets", *STATION_OF_WORK.values())
    cells = (each for count in range(len(things) + 1) for each in combinations(things, count))
    return {" ".join(has): asdict(plan.for_a_cell("pallets" in has, has)) for has in cells}


def cell_data(record: RunRecord) -> dict[str, object]:
    """The cell as the page's scripts take it. Each part keeps its random draws in any order."""
    scenario = record.scenario
    facts = facts_of(scenario, record.realization.is_random)
    work = record.realization.work
    times = {operation: each.times.tolist() for operation, each in work.items()}
    if not scenario.randomness.affects(AGV.name):
        del times["t_ab"], times["t_ba"]  # so that the reader can change them
    return {
        **{name: value for name, value in facts.items() if name in _RULE_SETTINGS},
        "objective": scenario.objective,
        "book": _book_data(scenario),
        "set_up_for": {
            setup: scenario.get(SET_UP_FOR[machine]) for setup, machine in MACHINE_OF_SETUP.items()
        },
        "first": scenario.first,
        "t_ab": scenario.ticks.t_ab,
        "t_ba": scenario.ticks.t_ba,
        **{work: scenario.station_ticks.get(work, 0) for work in STATION_OF_WORK},
        "loading_tray": scenario.loading_tray,
        "work": times,
        "failures": {operation: each.failures_by_part() for operation, each in work.items()},
        "down": {name: each.tolist() for name, each in scenario.downtime_ticks.items()},
        "off_shift": {name: each.tolist() for name, each in scenario.stops.off_shift.items()},
    }


def _book_data(scenario: Scenario) -> dict[str, object]:
    book = scenario.book
    return {
        "parts": book.parts.tolist(),
        "waiting": book.waiting_parts.tolist(),
        "pieces": book.part_pieces.tolist() if book.has_trays else None,
        "firstPart": book.first_part.tolist(),
        "release": book.release.tolist(),
        "weight": book.weight.tolist(),
        "due": [None if due == NEVER else due for due in book.due.tolist()],
        "setups": {
            name: {key: array.tolist() for key, array in vars(each).items()}
            for name, each in book.setups.items()
        },
    }


def _objective_data(objective: Objective) -> dict[str, object]:
    cost = objective.cost.__name__.lstrip("_")
    words = [words_for(objective, has_weights) for has_weights in (False, True)]
    return objective._asdict() | {"cost": cost, "words": words}


def _due_dates(scenario: Scenario) -> list[str | None] | None:
    """Each job's due date in words, as it was given."""
    if scenario.calendar is None:
        return None
    dates = scenario.due_dates(np.arange(len(scenario)))
    return [date_words(due, scenario.calendar.start) if due else None for due in dates]


def _calendar_data(calendar: Calendar) -> dict[str, object]:
    fields = {name: value for name, value in vars(calendar).items() if name != "start"}
    fields["year"] = calendar.start.year
    return {name: np.asarray(value).tolist() for name, value in fields.items()}
