"""The page of one run, on which the reader can change the order, the cell and the jobs."""

import html
from dataclasses import replace
from functools import partial
from itertools import combinations
from string import Template

import numpy as np

from cellsim.analysis.run_activities import spans_drawn
from cellsim.analysis.run_record import RunRecord
from cellsim.messages.wording import date_words, decimals_that_matter
from cellsim.model.limits import MAX_CAPACITY, MAX_NAME_LENGTH, MAX_PARTS, MAX_TIME, MAX_VEHICLES
from cellsim.model.objectives import OBJECTIVES, Objective
from cellsim.model.results.solution import SolutionRecord
from cellsim.model.route import AGV, MACHINE_OF_SETUP, MACHINES, RESOURCE_OF_WORK, STATION_OF_WORK
from cellsim.model.scenario import Scenario
from cellsim.model.settings import SET_UP_FOR
from cellsim.model.stage import Kind, Route, Stage
from cellsim.model.time.clock import NEVER, TICKS_PER_UNIT
from cellsim.report import palette
from cellsim.report.floor_plan import NARROW, WIDE, floor_plan
from cellsim.report.player.editable import editable_data
from cellsim.report.player.shell import (
    MAX_PAGE_TIME,
    doubts_html,
    floor_plan_data,
    packed_page,
    packed_times,
    player_data,
    source,
    stage_data,
)
from cellsim.report.short_names import short_names
from cellsim.report.text.descriptions import noun_for_parts, reading_words
from cellsim.report.text.objective_words import scope_of_a_proof, words_for
from cellsim.rules import activities
from cellsim.rules.table import FROM_BB_ON, TABLE, facts_of
from cellsim.stochastic.draws import realization

MAX_PAGE_JOBS = 10_000
MAX_PAGE_PARTS = 100_000
MAX_PAGE_FAILURES = 50_000

_SCRIPTS = {
    "arithmetic": "run-scene order-book objectives recurrences timeline key-figures measures flow",
    "editing": "job-fields job-text pasted-table design search cell-editor plan-file keeping "
    "workbench",
    "views": "story order-editor job-editor order-chart flow-view panels main",
}
_OF_THE_KEY_FIGURES = ("ACTIVITIES", "BUSY_STATES", "LEVELS", "WORKING", "SETTING_UP", "STAND_INS")
_RULE_SETTINGS = {
    name
    for terms in TABLE.values()
    for term in terms
    for name in (term.back_by, *term.when, *term.unless)
}


def why_no_page(scenario: Scenario) -> str | None:
    """Say which of the page's limits a scenario exceeds; None if it fits."""
    ticks = scenario.times.parts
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
    record: RunRecord,
    best: SolutionRecord,
    seconds: float | None = None,
    hide_best: bool = False,
    critical_path: bool = True,
) -> str:
    """The page. ``best`` is the best known solution; ``seconds`` is how long one play takes."""
    scenario = record.scenario
    introduction = Template(source("introduction.html"))
    return packed_page(
        _data(record, best, seconds, hide_best) | {"showsThePath": critical_path},
        _SCRIPTS,
        title=scenario.name or "Cell",
        notes=reading_words(scenario.notes_in_brief),
        doubts=doubts_html(scenario.doubts),
        introduction=introduction.substitute(cell=html.escape(_cell_words(scenario))),
        cards=source("workbench.html"),
    )


def _cell_words(scenario: Scenario) -> str:
    """What the cell is, for a reader who has never seen one."""
    ma, mb = (scenario.labels[machine.name] for machine in MACHINES)
    return (
        f"Every job is worked on by two machines, {ma} and then {mb}. A vehicle, the AGV, carries "
        "it from buffer Ba to buffer Bb in the time t_ab, and drives back empty in the time t_ba."
    )


def _data(
    record: RunRecord, best: SolutionRecord, seconds: float | None, hide_best: bool
) -> dict[str, object]:
    scenario = record.scenario
    order = record.solution.order
    decimals = decimals_that_matter(record.makespan) if record.realization.is_random else 6
    return {
        **player_data(scenario.time_unit, scenario.calendar, palette.family_colours(scenario)),
        "seconds": seconds or min(120, 5 + 2 * scenario.book.part_count),
        **editable_data(scenario),
        "colourOfJob": palette.colours_by_job(scenario, order).tolist(),
        "shortNames": short_names(scenario.names).names,
        "labels": scenario.labels,
        "cell": cell_data(record),
        "table": {instant: [term._asdict() for term in terms] for instant, terms in TABLE.items()},
        "fromBbOn": FROM_BB_ON,
        "resourceOf": RESOURCE_OF_WORK,
        "dueDates": _due_dates(scenario),
        "mix": scenario.mix,
        "variations": [
            each and dict(each) for each in (scenario.ma_variation, scenario.mb_variation)
        ],
        "leftOutOfTheFlow": _left_out_of_the_flow(scenario),
        "scopeOfAProof": scope_of_a_proof(scenario),
        "isOrderBook": scenario.is_order_book,
        "route": list(map(_stage_with_its_spans, scenario.route)),
        "activities": {name: getattr(activities, name) for name in _OF_THE_KEY_FIGURES},
        "seed": str(record.seed),
        "replication": record.replication,
        "isRunAgainBySeed": _is_run_again_by_seed(record),
        "ticksShown": 10 ** (6 - decimals),
        "optimizer": record.solution.optimizer,
        "order": order.tolist(),
        "tracedSteps": {
            instant: packed_times(column) for instant, column in record.timetable.ticks.items()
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
        "limits": {
            "jobs": MAX_PAGE_JOBS,
            "parts": MAX_PAGE_PARTS,
            "pieces": MAX_PARTS,
            "time": MAX_TIME,
            "name": MAX_NAME_LENGTH,
            "places": MAX_CAPACITY,
            "vehicles": MAX_VEHICLES,
        },
        "floorPlans": _floor_plans(scenario),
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


def _stage_with_its_spans(stage: Stage) -> dict[str, object]:
    spans = spans_drawn(stage) if stage.stay else []
    return stage_data(stage) | {"queue": stage.queue, "spans": spans}


def _floor_plans(scenario: Scenario) -> dict[str, object]:
    """The plans for any cell that the reader can make, by what it has: "pallets loading"."""
    things = ("pallets", *STATION_OF_WORK.values())
    queues = [stage.name for stage in scenario.route if stage.queue]
    plans: dict[str, object] = {}
    for has in (each for count in range(len(things) + 1) for each in combinations(things, count)):
        stages = (
            replace(stage, units=int(stage.name in has)) if stage.kind is Kind.STATION else stage
            for stage in scenario.route
        )
        plan = partial(
            floor_plan, Route(tuple(stages)), queues, has_pallets="pallets" in has, has_arrows=True
        )
        plans[" ".join(has)] = floor_plan_data(plan(width=WIDE), plan(width=NARROW))
    return plans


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
        "queue": scenario.mb_queue,
        "t_ab": scenario.ticks.t_ab,
        "t_ba": scenario.ticks.t_ba,
        **{work: scenario.station_ticks.get(work, 0) for work in STATION_OF_WORK},
        "loading_tray": scenario.loading_tray,
        "work": times,
        "failures": {operation: each.failures_by_part() for operation, each in work.items()},
        "down": {name: each.tolist() for name, each in scenario.downtime_ticks.items()},
        "downtime": {name: each.tolist() for name, each in scenario.stops.downtime.items()},
        "off_shift": {name: each.tolist() for name, each in scenario.stops.off_shift.items()},
    }


def _book_data(scenario: Scenario) -> dict[str, object]:
    book = scenario.book
    return {
        "parts": book.parts.tolist(),
        "waiting": book.waiting_parts.tolist(),
        "queue": book.queue.tolist(),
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
