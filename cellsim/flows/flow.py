"""The cell run continuously, on an endless stream of jobs."""

from collections.abc import Iterable, Mapping
from concurrent.futures import Executor
from functools import partial
from itertools import product
from time import perf_counter

from cellsim.experiments.result import Result
from cellsim.experiments.run import on_times, seed_for
from cellsim.experiments.sampling import Request
from cellsim.experiments.sequencing import check_time_limit, solve_with
from cellsim.experiments.solve import DEFAULT_TIME_LIMIT, by_rule
from cellsim.experiments.workers import Workers
from cellsim.flows.first_jobs import first_jobs
from cellsim.flows.results import Flow, FlowSweep
from cellsim.flows.runs.stream import is_random_stream
from cellsim.flows.sampling import Effort
from cellsim.flows.study import as_a_stream, study
from cellsim.io.scenarios.changes import changed
from cellsim.io.scenarios.varied_values import checked_grid
from cellsim.io.sources import Source, load
from cellsim.messages.errors import InputError, notice
from cellsim.messages.progress import Report, progress
from cellsim.model.dispatch import FIFO, Rule
from cellsim.model.limits import MAX_SWEEP_JOBS
from cellsim.model.results.estimate import DEFAULT_CONFIDENCE
from cellsim.model.scenario import Scenario
from cellsim.model.settings import SETTINGS, find_setting
from cellsim.optimizers.own_rules import RuleFunction, find_rule

DEFAULT_PRECISION = "1%"


def flow(
    source: Source,
    rule: str | RuleFunction | None = None,
    *,
    vary: Mapping[str, Iterable[object] | str] | None = None,
    precision: float | str | None = DEFAULT_PRECISION,
    confidence: float = DEFAULT_CONFIDENCE,
    time_limit: float = DEFAULT_TIME_LIMIT,
    seed: int | None = None,
    workers: int | Executor | None = None,
    cluster: str | None = None,
    t_ab: float | None = None,
    t_ba: float | None = None,
) -> Flow | FlowSweep:
    """Run an endless stream of the scenario's jobs, and measure the cell after its warm-up.

    The scenario's ``interval`` says how often a job arrives. Without one, a job is always waiting.

    Parameters
    ----------
    source
        A scenario file, a job table, a bundled example's name, a ``Scenario``, or anything else
        that ``load`` takes. For a table that needs options, pass what ``load`` returns.
    rule
        A built-in dispatch rule's name, ``"file.py:function"`` or a function. By default the
        scenario decides, or else ``"fifo"`` is used.
    vary
        Settings and their values, such as ``{"pallets": "1..12"}``, for a flow of each combination.
    precision
        Go on until the times and the throughput are known to plus or minus this share. A number
        is a time, and holds for the times alone.
    confidence
        The level of every interval.
    time_limit
        Seconds for each flow.
    seed
        Fixes every random draw. If a random flow is given none, one is drawn and reported.
    workers, cluster
        A number of processes or any executor; or the address of a Dask scheduler. By default local
        processes are used where they pay. Results depend on neither, unless the time runs out.
    t_ab, t_ba
        Travel times that replace the source's own.

    Returns
    -------
    Flow or FlowSweep
        The figures with their intervals, and the textbooks' beside them; with ``vary``, several.

    Raises
    ------
    InputError
        If the source cannot be read, an argument is not valid, or the rule fails.

    Examples
    --------
    >>> line = cellsim.Scenario([4], [5], t_ab=1, pallets=1)
    >>> cellsim.flow(line).throughput.mean
    0.1
    """
    request = Request(None, DEFAULT_PRECISION if precision is None else precision, confidence, None)
    check_time_limit(time_limit)
    base = load(source, t_ab=t_ab, t_ba=t_ba)
    grid = {} if vary is None else checked_grid(vary)
    cells = _cells(base, grid, rule)
    seed = seed_for(seed, any(is_random_stream(cell) for cell, _ in cells))
    flows: list[Flow] = []
    try:
        with Workers(workers, cluster) as pool, progress("Flowing") as report:
            for done, (cell, its_rule) in enumerate(cells):
                of_this_cell = partial(_report_within, report, done, len(cells))
                effort = Effort(seed, request, perf_counter() + time_limit, pool, of_this_cell)
                flows.append(Flow(**study(cell, its_rule, effort)))
                if flows[-1].interrupted:
                    break
    except KeyboardInterrupt:
        if not flows:
            raise
    if len(flows) < len(cells):
        notice(f"interrupted; these are the first {len(flows):,} of {len(cells):,} cells.")
    return FlowSweep(grid, tuple(flows)) if grid else flows[0]


def stretch(
    source: Source,
    jobs: int = 20,
    rule: str | RuleFunction | None = None,
    *,
    seed: int | None = None,
) -> Result:
    """Run the first jobs of a flow in SimPy, to chart them or to watch them arrive.

    Parameters
    ----------
    source, rule, seed
        As for ``flow``. With the same seed, these are the first jobs of its first run.
    jobs
        How many.

    Returns
    -------
    Result
        The run. Its scenario has those jobs, with their arrivals as releases.

    Raises
    ------
    InputError
        If the source cannot be read, an argument is not valid, or the rule fails.

    Examples
    --------
    >>> cellsim.stretch("pallet-loop", 3).sequence
    ('Housing 1', 'Housing 2', 'Housing 3')
    """
    cell, found = _cell_and_rule(load(source), rule)
    seed = seed_for(seed, is_random_stream(cell))
    scenario, times = first_jobs(cell, seed, jobs)
    return on_times(solve_with(scenario, by_rule(found, times), DEFAULT_TIME_LIMIT, seed), times)


def _cells(
    base: Scenario, grid: Mapping[str, Iterable[object]], rule: str | RuleFunction | None
) -> list[tuple[Scenario, Rule]]:
    """A cell and its rule for each combination of the varied values."""
    if rule is not None and SETTINGS["rule"] in map(find_setting, grid):
        raise InputError("the rule is both varied and given. Keep one of them.")
    combinations = [dict(zip(grid, each, strict=True)) for each in product(*grid.values())]
    if len(combinations) * len(base) > MAX_SWEEP_JOBS:
        raise InputError(f"the cells hold more than {MAX_SWEEP_JOBS:,} jobs, the limit.")
    return [_cell_and_rule(changed(base, each, "vary"), rule) for each in combinations]


def _cell_and_rule(scenario: Scenario, rule: str | RuleFunction | None) -> tuple[Scenario, Rule]:
    scenario.check_has_no_one_machine_jobs("a flow")
    found = find_rule((scenario.rule or FIFO.name) if rule is None else rule, scenario)
    return as_a_stream(scenario, found), found


def _report_within(report: Report, done: int, cells: int, share: float, state: str) -> None:
    report((done + share) / cells, state)
