"""What a run gives its user: the record, with the methods that draw and save it."""

import html
import os
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from cellsim.analysis.own_run import OwnRecord
from cellsim.analysis.run_record import RunRecord
from cellsim.experiments.animation import page_of, plan_animation
from cellsim.experiments.outputs import OptionalPath, check_rows_fit, plan_outputs, write_outputs
from cellsim.experiments.sequencing import Solution
from cellsim.experiments.showing import Instant, Showing
from cellsim.report.data.run_json import run_json
from cellsim.report.picture import picture_of
from cellsim.report.player.page import why_no_page
from cellsim.report.player.shell import embedded
from cellsim.report.text.run_summary import run_summary
from cellsim.report.video.clip import DEFAULT_FPS, DEFAULT_WIDTH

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
        ``finish_before``, ``finish``, ``moved_by`` and ``why_gone``.
    load
        With a calendar and due dates, a row for each machine and week: ``machine``, ``week``,
        ``due_hours``, ``setup_hours``, ``available_hours`` and ``backlog_hours``.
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
        load: OptionalPath = None,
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
        load
            A csv or xlsx file, or a png, svg or pdf file, for each machine's load by week.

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
            load=load,
            previous=self.solution.earlier_file,
        )
        write_outputs(self, paths)
        return list(paths.values())


@dataclass(frozen=True, eq=False, repr=False)
class OwnResult(OwnRecord, Result):
    """The result of a cell of the user's own, if that is not just the built-in cell."""
