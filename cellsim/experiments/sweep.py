"""A grid of cells, each sequenced anew and run on the same random draws."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import replace
from functools import partial
from itertools import product
from math import prod
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from cellsim.analysis.sample import figures_of
from cellsim.analysis.sweep_grid import SweepGrid
from cellsim.experiments.outputs import (
    OptionalPath,
    check_plottable,
    one_table,
    plan_table_and_plot,
    write_table_and_plot,
)
from cellsim.experiments.replanning import Previous, after_a_plan, read_plan
from cellsim.experiments.replicate import Replications, replicate_each
from cellsim.experiments.run import seed_for, simulated
from cellsim.experiments.sampling import DEFAULT_REPLICATIONS, Request
from cellsim.experiments.sequencing import Solution, with_notes_on_the_run
from cellsim.experiments.solve import DEFAULT_TIME_LIMIT, choose_sequencer, solve_or_take_as_issued
from cellsim.experiments.workers import Workers
from cellsim.io.scenarios.changes import changed
from cellsim.io.scenarios.varied_values import checked_grid, place_of
from cellsim.io.sources import Source, load
from cellsim.messages.errors import InputError, notice
from cellsim.messages.progress import progress
from cellsim.model.data_frames import data_frame
from cellsim.model.dispatch import RULES
from cellsim.model.limits import MAX_SWEEP_JOBS
from cellsim.model.results.earlier_plan import EarlierPlan
from cellsim.model.results.estimate import DEFAULT_CONFIDENCE
from cellsim.model.scenario import Scenario, check_one_way_to_sequence
from cellsim.model.settings import SEQUENCING, find_setting
from cellsim.model.time.clock import to_unit_array
from cellsim.optimizers.own_rules import RuleFunction
from cellsim.optimizers.problem import Optimizer
from cellsim.optimizers.registry import BUILT_IN
from cellsim.report.data.experiment_json import sweep_json
from cellsim.report.data.experiment_tables import sweep_columns
from cellsim.report.text.sweep_summary import sweep_summary
from cellsim.stochastic.batches import figures_for

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure


class Sweep(SweepGrid[Replications]):
    """The cells of a grid, each as its ``Replications``. ``print(sweep)`` gives the table.

    Iterate over it, or index it by the keys' values: ``sweep[2]``, or ``sweep[2, None]``. A cell
    of a sweep that leaves nothing to chance has one replication.
    """

    def __repr__(self) -> str:
        return sweep_summary(self)

    def __iter__(self) -> Iterator[Replications]:
        return iter(self.cells)

    def __getitem__(self, values: object) -> Replications:
        return self.cells[place_of(values, self.values, len(self))]

    def to_json(self) -> str:
        """Give all of it as JSON.

        Returns
        -------
        str
            What ``cellsim sweep --json`` prints.

        Examples
        --------
        >>> import json
        >>> text = cellsim.sweep("gearbox", {"ba": [0, 1]}).to_json()
        >>> json.loads(text)["keys"]
        ['ba']
        """
        return "".join(sweep_json(self))

    def to_dataframe(self) -> "pd.DataFrame":
        """Give the cells as a table.

        Returns
        -------
        pandas.DataFrame
            A row a cell, with its settings, makespan and key figures.

        Raises
        ------
        ImportError
            If pandas is not installed.

        Examples
        --------
        >>> found = cellsim.sweep("second-agv", {"agv.count": [1, 2]})
        >>> found.to_dataframe()["makespan"].tolist()
        [85.0, 49.0]
        """
        return data_frame(sweep_columns(self))

    def plot(self) -> "Figure":
        """Draw the objective: a line for one setting, and heat maps for more.

        Returns
        -------
        matplotlib.figure.Figure
            The figure. A notebook displays it.

        Raises
        ------
        InputError
            If it would need too many heat maps.

        Examples
        --------
        >>> found = cellsim.sweep("second-agv", {"agv.count": [1, 2]})
        >>> found.plot().savefig("fleet.png")
        """
        from cellsim.report.charts.sweep_plot import sweep_plot  # matplotlib loads slowly

        check_plottable(self.shape)
        return sweep_plot(self)

    def save(
        self, *, table: OptionalPath = None, plot: OptionalPath = None, csv: OptionalPath = None
    ) -> list[Path]:
        """Write the table, the plot, or both.

        Parameters
        ----------
        table, csv
            Two names for one thing: a csv or xlsx file, for a row a cell.
        plot
            A png, svg or pdf file.

        Returns
        -------
        list of Path
            The files that were written.

        Raises
        ------
        InputError
            If a file has the wrong ending, is an input, or cannot be written. None is changed then.

        Examples
        --------
        >>> found = cellsim.sweep("second-agv", {"agv.count": [1, 2]})
        >>> [path.name for path in found.save(table="fleet.csv")]
        ['fleet.csv']
        """
        first = self.cells[0].solution
        table = one_table(table, csv)
        paths = plan_table_and_plot(first.scenario, table, plot, previous=first.earlier_file)
        return write_table_and_plot(paths, partial(sweep_columns, self), self.plot)


def sweep(
    source: Source,
    vary: Mapping[str, Iterable[object] | str],
    optimizer: str | Optimizer | None = None,
    *,
    replications: int | None = None,
    precision: float | str | None = None,
    deadline: float | None = None,
    confidence: float = DEFAULT_CONFIDENCE,
    seed: int | None = None,
    workers: int | Executor | None = None,
    cluster: str | None = None,
    sequence: Iterable[str | int] | None = None,
    rule: str | RuleFunction | None = None,
    previous: Previous | None = None,
    t_ab: float | None = None,
    t_ba: float | None = None,
    time_limit: float = DEFAULT_TIME_LIMIT,
) -> Sweep:
    """Sequence and run every combination of some settings' values.

    Cells with variation or failures are all run on the same replications.

    Parameters
    ----------
    source
        A scenario file, a job table, a bundled example's name, a ``Scenario``, or anything else
        that ``load`` takes. For a table that needs options, pass what ``load`` returns.
    vary
        Settings and their values, such as ``{"agv.count": [1, 2, 3]}`` or ``{"agv_count":
        "1..3"}``.
    optimizer
        A registered name, ``"file.py:function"``, ``"module:function"`` or a function. By default
        the scenario decides, or else ``"auto"`` is used.
    replications
        How many; 1,000 by default. With a precision, how many at most.
    precision
        Go on until the mean makespan is known to plus or minus this: a time, or text like ``"1%"``.
    deadline
        Report the chance of finishing by this time.
    confidence
        The level of every interval.
    seed
        Fixes every random draw. If a random cell is given none, one is drawn and reported.
    workers, cluster
        A number of processes or any executor; or the address of a Dask scheduler. By default local
        processes are used where they pay. Results do not depend on either.
    sequence
        A fixed order of job names, in place of an optimizer.
    rule
        A dispatch rule, in place of an optimizer: a built-in one's name, or a function.
    previous
        A plan that was issued: a ``Result``, or a file in xlsx, CSV or JSON. Every cell runs
        its sequence, unless an optimizer is named to go on from it.
    t_ab, t_ba
        Travel times that replace the source's own.
    time_limit
        Seconds for each cell.

    Returns
    -------
    Sweep
        The cells, the last setting changing fastest.

    Raises
    ------
    InputError
        If the source cannot be read, an argument is not valid, or the optimizer fails.

    Examples
    --------
    >>> [cell.makespan.mean for cell in cellsim.sweep("second-agv", {"agv_count": [1, 2, 3]})]
    [85.0, 49.0, 46.0]
    """
    request = Request(replications, precision, confidence, deadline)
    values = checked_grid(vary)
    if any(map(_is_about_sequencing, values)) and (optimizer or sequence or rule or previous):
        raise InputError("the sequencing is both varied and given. Keep one of them.")
    base = load(source, t_ab=t_ab, t_ba=t_ba)
    if prod(map(len, values.values())) * base.book.part_count > MAX_SWEEP_JOBS:
        raise InputError(f"the sweep's cells hold more than {MAX_SWEEP_JOBS:,} parts, the limit.")
    check_one_way_to_sequence(optimizer, sequence, rule)
    if sequence is not None:
        if previous is not None:
            raise InputError("both a sequence and an earlier plan are given. Keep one of them.")
        base = base.replace(sequence=sequence)
    earlier = None if previous is None else read_plan(previous, base)
    scenarios = list(_scenarios(base, values))
    is_random = any(each.randomness for each in scenarios)
    seed = seed_for(seed, is_random)
    if is_random:
        request.most(len(scenarios))
    with Workers(workers, cluster) as pool:
        solutions = _solutions(scenarios, earlier, optimizer, rule, time_limit, seed, pool)
        if is_random and len(solutions) < len(scenarios):
            few = min(DEFAULT_REPLICATIONS, request.most(len(solutions)))
            request = replace(request, replications=few)
            pool = Workers(1, None)
        if is_random:
            return Sweep(values, tuple(replicate_each(solutions, seed, request, pool)), is_random)
    return Sweep(values, tuple(_run_once(each, seed, request) for each in solutions), is_random)


def _is_about_sequencing(name: str) -> bool:
    setting = find_setting(name)
    return name == "sequencing" or (setting is not None and setting.keyword in SEQUENCING)


def _scenarios(base: Scenario, values: Mapping[str, Sequence[object]]) -> Iterator[Scenario]:
    for combination in product(*values.values()):
        scenario = changed(base, dict(zip(values, combination, strict=True)), "vary")
        choose_sequencer(scenario)  # a wrong name is refused before any work
        yield scenario


def _solutions(
    scenarios: Sequence[Scenario],
    earlier: EarlierPlan | None,
    optimizer: str | Optimizer | None,
    rule: str | RuleFunction | None,
    time_limit: float,
    seed: int,
    pool: Workers,
) -> list[Solution]:
    """Sequence the cells in order. Ctrl-C keeps those that are finished."""
    tasks = [
        partial(
            solve_or_take_as_issued,
            each,
            earlier,
            optimizer,
            rule=rule,
            time_limit=time_limit,
            seed=seed,
        )
        for each in scenarios
    ]
    # A user's own code may not exist where the workers are.
    travels = all((optimizer or each.optimizer or "auto") in [*BUILT_IN] for each in scenarios)
    travels &= rule in [None, *RULES]
    solutions: list[Solution] = []
    try:
        with progress("Sequencing") as report:
            report(0, "")
            results = (pool if travels else Workers(1, None)).results(tasks)
            for scenario, solution in zip(scenarios, results, strict=True):
                # It keeps this scenario's jobs, and not a worker's copy.
                own = with_notes_on_the_run(after_a_plan(scenario, earlier)[0]).as_sequenced
                solutions.append(replace(solution, scenario=own))
                if solution.interrupted:
                    break
                state = f"{len(solutions):,} of {len(tasks):,} cells; Ctrl-C keeps them"
                report(len(solutions) / len(tasks), state)
    except KeyboardInterrupt:
        if not solutions:
            raise
    if len(solutions) < len(tasks):
        notice(f"interrupted; these are the first {len(solutions):,} of {len(tasks):,} cells.")
    return solutions


def _run_once(solution: Solution, seed: int, request: Request) -> Replications:
    run = simulated(solution)
    names = figures_for(run.scenario)
    figures = {name: np.array([value]) for name, value in figures_of(run, names).items()}
    finishes = to_unit_array(run.jobs.finish)[:, None] if run.scenario.is_order_book else None
    reported = request.confidence, request.deadline
    return Replications(solution, seed, figures, *reported, run.validation, False, finishes)
