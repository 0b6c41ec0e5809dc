"""From a run of a subclass of the cell to its record."""

from dataclasses import replace

import numpy as np

from cellsim.analysis.logs.activities import activities_of_a_log
from cellsim.analysis.logs.events import EventFolder
from cellsim.analysis.own_run import OwnRecord
from cellsim.analysis.run_activities import planned_stops
from cellsim.analysis.run_record import RunRecord
from cellsim.experiments.sequencing import Solution
from cellsim.model.chance.realization import Realization
from cellsim.model.results.activities import Activities, Lane, joined
from cellsim.model.results.solution import Bound
from cellsim.model.scenario import Scenario
from cellsim.simulation.cell import Cell, simulate
from cellsim.simulation.own_cell import OwnRun, simulate_own


def run_own(cell: type[Cell], solution: Solution, times: Realization) -> OwnRecord:
    """Run a solution's order, or its rule. What was proved about it was proved for another cell."""
    scenario = solution.scenario
    run = simulate_own(cell, scenario, times, solution.rule or solution.order)
    by_the_rules = simulate(scenario, times, run.order)
    activities = _activities_of(run, scenario)
    record = OwnRecord(
        replace(solution, order=run.order),
        times,
        run.trace,
        cell.__name__,
        activities,
        by_the_rules,
    )
    score = scenario.goal.score(scenario.book, run.order, record.jobs.finish)
    unproved = replace(
        record.solution,
        score=score,
        makespan_ticks=record.timetable.makespan_ticks,
        bound=Bound(min(0, score - 1), "no bound is known for a cell of your own"),
        makespan_bound=0,
        solvable_cases=(),
        baseline=None,
        outlook=None,
        ignored_due_dates=0,
    )
    return replace(record, solution=unproved)


def is_just_like(record: OwnRecord, built_in: RunRecord) -> bool:
    """Whether the subclass did nothing that the built-in cell did not."""
    is_as_long = len(record.trace) == len(built_in.trace)
    return record.validation.ok and is_as_long and record.sequence == built_in.sequence


def _activities_of(run: OwnRun, scenario: Scenario) -> Activities:
    """The parts are numbered by their positions, and the jobs as the scenario lists them."""
    stages = {stage.name: stage for stage in run.route}
    rows = EventFolder(run.events, stages, lambda _: "in the cell's trace").rows(run.until)
    parts = list(zip(run.trace.jobs, run.indices, strict=True))
    activities = activities_of_a_log(rows, 0, stages, list(stages), parts)
    index_of = {name: index for index, name in enumerate(scenario.names)}

    def with_its_downtime(lane: Lane) -> Lane:
        """Only the built-in stages pause for it."""
        if lane.stage.name not in run.pausing:
            return lane
        planned = planned_stops(scenario, lane.stage.name)
        stops = {kind: joined(track, lane.track(kind)).merged() for kind, track in planned.items()}
        return replace(lane, tracks={**lane.tracks, **stops})

    book = scenario.book
    return replace(
        activities,
        lanes=tuple(map(with_its_downtime, activities.lanes)),
        jobs=scenario.names,
        job_of_part=np.array([index_of[job] for job in run.trace.jobs], dtype=np.int64),
        pieces=book.pieces_by_position(run.order).astype(float) if book.has_trays else None,
        is_one_way=True,
    )
