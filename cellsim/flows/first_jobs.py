"""The first jobs of a flow as an ordinary run in SimPy: to watch, and to check the flow by."""

from typing import Any

import numpy as np

from cellsim.analysis.validation import Mismatch, Validation
from cellsim.experiments.run import on_times
from cellsim.experiments.sequencing import solve_with
from cellsim.experiments.solve import DEFAULT_TIME_LIMIT, by_rule, choose_sequencer
from cellsim.flows.runs.stream import Stream
from cellsim.flows.sampling import new_runs
from cellsim.messages.errors import shorten
from cellsim.model.chance.realization import Realization
from cellsim.model.dispatch import Rule
from cellsim.model.limits import MAX_NAME_LENGTH, MAX_PARTS, check_count
from cellsim.model.scenario import Scenario
from cellsim.model.time.clock import NEVER, to_unit_array, to_units

_PARTS_CHECKED = 300
_FIRST_RUN = range(1, 2)


def first_jobs(cell: Scenario, seed: int, jobs: int) -> tuple[Scenario, Realization]:
    """The stream's first jobs as a batch, and the times that they meet."""
    check_count(jobs, "the number of jobs", MAX_PARTS // int(cell.book.quantity.max()))
    stream = Stream(cell, seed, _FIRST_RUN)
    rows = stream.rows(np.arange(jobs)[:, None])[:, 0]
    parts = stream.next_parts(int(cell.book.parts[rows].sum()))
    arrivals = parts.arrival[parts.is_last]
    names = [
        f"{shorten(cell.names[row], MAX_NAME_LENGTH - 10)} {number}"
        for number, row in enumerate(rows.tolist(), start=1)
    ]
    columns: dict[str, Any] = {"names": names, "release": to_unit_array(arrivals), "share": None}
    columns["family"] = [cell.book.families[row] for row in rows.tolist()]
    if cell.book.has_due_dates and cell.interval:
        allowances = cell.book.due[rows]
        columns["due"] = np.where(allowances == NEVER, np.inf, to_unit_array(arrivals + allowances))
    scenario = cell.with_rows(rows.tolist(), **columns, interval=None)
    if not cell.randomness:
        return scenario, Realization.nominal(scenario.times.parts)
    return scenario, stream.draws(0, parts.row[:, 0], parts.pieces[:, 0]).realization(_FIRST_RUN[0])


def checked_in_simpy(cell: Scenario, rule: Rule, seed: int) -> Validation:
    """Hold every instant of the flow's first parts against SimPy.

    A built-in rule chooses again there. A user's may not choose alike twice, so its order is kept.
    """
    parts, at = new_runs(cell, seed, _FIRST_RUN, rule).advance(_PARTS_CHECKED)
    entered = list(dict.fromkeys(parts.job[:, 0].tolist()))
    scenario, times = first_jobs(cell, seed, max(entered) + 1)
    sequencer = by_rule(rule, times)
    if not rule.is_built_in:
        order = dict.fromkeys([*entered, *range(len(scenario))])
        sequencer = choose_sequencer(scenario, sequence=[scenario.names[job] for job in order])
    run = on_times(solve_with(scenario, sequencer, DEFAULT_TIME_LIMIT, seed), times)
    if not run.validation.ok:
        return run.validation
    timetable = run.timetable
    instants = [name for name in at if name in timetable.ticks]
    wrong = [
        Mismatch(
            timetable.label(part),
            name,
            to_units(simulated[part]),
            to_units(at[name][part, 0]),
            None,
        )
        for name in instants
        for simulated in [timetable.ticks[name][:_PARTS_CHECKED]]
        for part in np.flatnonzero(simulated != at[name][:, 0]).tolist()
    ]
    return Validation("simpy", _PARTS_CHECKED * len(instants), len(wrong), tuple(wrong[:10]))
