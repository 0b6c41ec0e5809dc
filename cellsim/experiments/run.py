"""One run: sequenced, simulated and validated."""

import html
import os
from collections.abc import Iterable
from dataclasses import dataclass, fields
from datetime import date
from pathlib import Path
from random import SystemRandom
from typing import TYPE_CHECKING

from cellsim.analysis.own_run import OwnRecord
from cellsim.analysis.run_record import RunRecord
from cellsim.experiments.animation import page_of, plan_animation
from cellsim.experiments.outputs import OptionalPath, check_rows_fit, plan_outputs, write_outputs
from cellsim.experiments.own_cell import is_just_like, run_own
from cellsim.experiments.replanning import Previous, after_a_plan
from cellsim.experiments.showing import Instant, Showing
from cellsim.experiments.solve import (
    DEFAULT_TIME_LIMIT,
    Solution,
    by_rule,
    choose_sequencer,
    solve_with,
    with_order,
)
from cellsim.io.sources import Source, load
from cellsim.messages.errors import InputError, notice, option
from cellsim.model.chance.realization import Realization
from cellsim.model.limits import MAX_REPLICATIONS, check_count, check_seed
from cellsim.model.scenario import Scenario
from cellsim.optimizers.own_rules import RuleFunction
from cellsim.optimizers.problem import Optimizer
from cellsim.report.data.run_json import run_json
from cellsim.report.picture import picture_of
from cellsim.report.player.page import why_no_page
from cellsim.report.player.shell import embedded
from cellsim.report.text.run_summary import run_summary
from cellsim.report.video.clip import DEFAULT_FPS, DEFAULT_WIDTH
from cellsim.simulation.cell import Cell, dispatch, simulate
from cellsim.simulation.own_cell import check_is_a_cell
from cellsim.stochastic.draws import realization

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


class Result(RunRecord):
    """A sequenced, simulated and validated run. ``print(result)`` gives its summary.

    In Jupyter it displays as the interactive player.

    Attributes
    ----------
    scenario, solution, sequence, makespan
        What was run, and what is proved about it.
    seed, replication
        Which replication it was; None if the cell leaves nothing to chance.
    jobs, timetable, trace
        What happened, by job, by part and by event; each has ``to_dataframe()``.
    validation, kpis, critical_path
        Whether it is right, and why it took that long.
    changes
        After an earlier plan, the jobs that differ from it. Each has ``job``, ``change``,
        ``finish_before``, ``finish`` and ``moved_by``.
    notes, doubts
        What was inferred or left aside when the jobs were read, and what could be read otherwise.
    """

    solution: Solution

    def __repr__(self) -> str:
        return f"<Result: makespan={self.makespan}, valid={self.validation.ok}>"

    def __str__(self) -> str:
        return run_summary(self)

    def _repr_html_(self) -> str:
        if why_no_page(self.scenario):
            return f"<pre>{html.escape(str(self))}</pre>"
        return embedded(page_of(self))

    def to_json(self) -> str:
        """Give all of it as JSON.

        Returns
        -------
        str
            What ``cellsim run --json`` prints.

        Examples
        --------
        >>> import json
        >>> text = cellsim.run("gearbox").to_json()
        >>> json.loads(text)["makespan"]
        64.5
        """
        return "".join(run_json(self))

    def gantt(self, ax: "Axes | None" = None, *, critical_path: bool = True) -> "Figure":
        """Draw the Gantt chart.

        Parameters
        ----------
        ax
            The matplotlib axes to draw on. By default a new figure is made, which needs no display.
        critical_path
            Whether to show that.

        Returns
        -------
        matplotlib.figure.Figure
            The figure. A notebook displays it.

        Examples
        --------
        >>> cellsim.run("gearbox").gantt().savefig("gantt.png")
        """
        from cellsim.report.charts.gantt import gantt  # matplotlib loads slowly

        return gantt(picture_of(self, critical_path), ax)

    def order_gantt(self) -> "Figure":
        """Draw a row for each order, with its wait, its time on each machine and its due date.

        Returns
        -------
        matplotlib.figure.Figure
            The figure. A notebook displays it.

        Raises
        ------
        InputError
            If there are too many orders for one picture. ``save`` can write pages of them.

        Examples
        --------
        >>> cellsim.run("due-dates").order_gantt().savefig("orders.png")
        """
        from cellsim.report.charts.order_gantt import order_gantt  # matplotlib loads slowly

        check_rows_fit(len(self.jobs), ".png")
        return order_gantt(self)

    def utilisation(self) -> "Figure":
        """Draw the work in process and each resource's utilisation over time.

        Returns
        -------
        matplotlib.figure.Figure
            The figure. A notebook displays it.

        Examples
        --------
        >>> cellsim.run("gearbox").utilisation().savefig("utilisation.png")
        """
        from cellsim.report.charts.over_time import run_over_time  # matplotlib loads slowly

        return run_over_time(self)

    def animate(
        self,
        file: str | os.PathLike[str],
        *,
        seconds: float | None = None,
        fps: float = DEFAULT_FPS,
        width: int = DEFAULT_WIDTH,
        hide_best: bool = False,
        at: Instant | None = None,
        critical_path: bool = True,
    ) -> Path:
        """Write the cell in motion.

        Parameters
        ----------
        file
            A gif, an mp4 (with the ``video`` extra), an html page, or a png for a still.
        seconds
            How long it plays: by default 15 for a video, and by the number of jobs for a page.
        fps, width
            A video's frames a second, and its width in pixels.
        hide_best
            Make the page an exercise: it says how far an order is from the best, but neither holds
            nor finds that one. Run the jobs in another order first, such as ``"given"``. This is
            for practice and not for exams, since a student can still work the best order out.
        at
            The time or the date of a still. By default it is halfway.
        critical_path
            Whether to show that.

        Returns
        -------
        Path
            The file.

        Raises
        ------
        InputError
            If a setting is out of range, the run is too large for a page, or the file cannot be
            written.

        Examples
        --------
        >>> cellsim.run("gearbox").animate("cell.html").name
        'cell.html'
        """
        showing = Showing.checked(
            file,
            self.scenario.files,
            is_animation=True,
            seconds=seconds,
            fps=fps,
            width=width,
            at=at,
        )
        plan_animation(self.scenario, showing, hide_best)(self, critical_path)
        return Path(file)

    def save(
        self,
        folder: OptionalPath = None,
        *,
        gantt: OptionalPath = None,
        trace: OptionalPath = None,
        timetable: OptionalPath = None,
        report: OptionalPath = None,
        plan: OptionalPath = None,
        utilisation: OptionalPath = None,
        order_gantt: OptionalPath = None,
    ) -> list[Path]:
        """Write the run's files.

        Parameters
        ----------
        folder
            Gets every output that is not named below, under its default name.
        gantt, trace, timetable, report
            A png, svg or pdf file; a csv or jsonl file; a csv or xlsx file; an html page.
        plan
            A csv or xlsx file, with a row for each job. A folder gets one only for an order book.
        utilisation
            A png, svg or pdf file, for the work in process and the utilisation over time.
        order_gantt
            A png, svg or pdf file, with a row for each order. A long pdf has several pages.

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
        >>> [path.name for path in cellsim.run("gearbox").save(trace="trace.csv")]
        ['trace.csv']
        """
        earlier = self.solution.earlier_plan
        paths = plan_outputs(
            self.scenario,
            folder,
            gantt=gantt,
            trace=trace,
            timetable=timetable,
            report=report,
            plan=plan,
            utilisation=utilisation,
            order_gantt=order_gantt,
            previous=earlier.file if earlier else None,
        )
        write_outputs(self, paths)
        return list(paths.values())


@dataclass(frozen=True, eq=False, repr=False)
class OwnResult(OwnRecord, Result):
    """The result of a cell of the user's own, if that is not just the built-in cell."""


def run(
    source: Source,
    optimizer: str | Optimizer | None = None,
    *,
    sequence: Iterable[str | int] | None = None,
    rule: str | RuleFunction | None = None,
    t_ab: float | None = None,
    t_ba: float | None = None,
    time_limit: float = DEFAULT_TIME_LIMIT,
    seed: int | None = None,
    replication: int | None = None,
    previous: Previous | Solution | None = None,
    keep_until: str | date | float | None = None,
    cell: type[Cell] = Cell,
) -> Result:
    """Sequence the jobs, simulate the cell, and validate the trace.

    Parameters
    ----------
    source
        A scenario file, a job table, a bundled example's name, a ``Scenario``, or anything else
        that ``load`` takes. For a table that needs options, pass what ``load`` returns. A
        ``Solution`` is run as it is, and keeps its proof.
    optimizer
        A registered name, ``"file.py:function"``, ``"module:function"`` or a function. By default
        the scenario decides, or else ``"auto"`` is used.
    sequence
        A fixed order of job names, in place of an optimizer.
    rule
        A dispatch rule, in place of an optimizer: a built-in one's name, or a function.
    t_ab, t_ba
        Travel times that replace the source's own.
    time_limit
        Seconds that a searching optimizer may take.
    seed
        Fixes every random draw. If a random cell is given none, one is drawn and reported.
    replication
        In a cell with variation or failures, which of the seed's replications; the first by
        default.
    previous
        An earlier plan: a ``Result``, or a file in xlsx, CSV or JSON. The result has its
        ``changes`` from that, and a search prefers that plan's order among sequences that are
        equally good.
    keep_until
        A date, or without a calendar a time. The earlier plan's jobs that start before it go first.
    cell
        A subclass of ``Cell`` to run. The sequence is chosen for the built-in cell. If the subclass
        departs from the rules, ``validation`` says where, and the result claims no proof.

    Returns
    -------
    Result
        The run, with its trace, timetable, key figures and pictures.

    Raises
    ------
    InputError
        If the source cannot be read, an argument is not valid, or the optimizer fails.

    Examples
    --------
    >>> result = cellsim.run("gearbox")
    >>> result.makespan, result.validation.ok, result.kpis.bottleneck
    (64.5, True, 'Ma')
    """
    check_is_a_cell(cell)
    if cell is not Cell:
        arguments = {name: value for name, value in locals().items() if name != "cell"}
        return _in_a_cell_of_the_users(cell, run(**arguments))
    scenario = load(source, t_ab=t_ab, t_ba=t_ba)
    replication = checked_replication(scenario, seed, replication)
    seed = seed_for(seed, bool(scenario.randomness))
    is_as_it_was = all(each is None for each in (optimizer, sequence, rule, t_ab, t_ba, previous))
    if isinstance(source, Solution) and is_as_it_was and keep_until is None:
        return simulated(source, seed, replication)
    if isinstance(previous, Solution):
        previous = simulated(previous)
    scenario, earlier = after_a_plan(scenario, previous, keep_until)
    sequencer = choose_sequencer(scenario, optimizer, sequence, rule)
    if sequencer.rule is None:
        solution = solve_with(scenario, sequencer, time_limit, seed, earlier)
        return simulated(solution, seed, replication)
    times = _times_of(scenario.as_sequenced, seed, replication)
    solution = solve_with(scenario, by_rule(sequencer.rule, times), time_limit, seed, earlier)
    return on_times(solution, times)


def _in_a_cell_of_the_users(cell: type[Cell], built_in: Result) -> Result:
    record = run_own(cell, built_in.solution, built_in.realization)
    built_in.scenario.stops.check_ends_in_time(record.timetable.makespan_ticks)
    if is_just_like(record, built_in):
        return built_in
    return OwnResult(*(getattr(record, each.name) for each in fields(record)))


def checked_replication(scenario: Scenario, seed: int | None, replication: int | None) -> int:
    """Check a seed and a replication's number, and return that number; 1 if there is none."""
    check_seed(seed)
    if replication is None:
        return 1
    check_count(replication, "the replication", MAX_REPLICATIONS)
    if not scenario.randomness:
        notice("the scenario has no variation and no failures, so every replication is the same.")
    elif seed is None:
        raise InputError(
            f"a replication belongs to a seed. Give the {option('seed')} that was reported."
        )
    return replication


def seed_for(seed: int | None, is_random: bool) -> int:
    """The user's seed; else a fresh one that is short enough to type, if anything is random."""
    check_seed(seed)
    if seed is not None:
        return int(seed)
    if is_random:
        return SystemRandom().randrange(1, 1_000_000)
    return 0


def simulated(solution: Solution, seed: int | None = None, replication: int = 1) -> Result:
    """Run a solution; on nominal times, if there is no seed. On drawn ones a rule chooses anew."""
    times = _times_of(solution.scenario, seed, replication)
    if solution.rule and times.is_random:
        order, trace = dispatch(solution.scenario, times, solution.rule)
        return _checked(Result(with_order(solution, order), times, trace))
    return on_times(solution, times)


def _times_of(scenario: Scenario, seed: int | None, replication: int) -> Realization:
    check_count(replication, "the replication", MAX_REPLICATIONS)
    if seed is not None and scenario.randomness:
        return realization(scenario, seed, int(replication))
    return Realization.nominal(scenario.part_ticks)


def on_times(solution: Solution, times: Realization) -> Result:
    """Run a solution's order on these times."""
    return _checked(Result(solution, times, simulate(solution.scenario, times, solution.order)))


def _checked(result: Result) -> Result:
    result.scenario.stops.check_ends_in_time(result.timetable.makespan_ticks)
    if not result.validation.ok:
        notice(f"validation failed: {result.validation.mismatches[0]}.")
    return result
