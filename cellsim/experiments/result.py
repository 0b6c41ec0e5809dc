"""A finished run, and the ways to look at it."""

import html
import os
from pathlib import Path
from typing import TYPE_CHECKING

from cellsim.analysis.record import RunRecord
from cellsim.experiments.animation import page_of, plan_animation
from cellsim.experiments.outputs import OptionalPath, plan_outputs, write_outputs
from cellsim.formats.json_results import run_json
from cellsim.formats.summary import run_summary
from cellsim.viz.player.page import embedded, why_no_page
from cellsim.viz.video.clip import DEFAULT_FPS, DEFAULT_WIDTH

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
        Which random day it was; None if the cell leaves nothing to chance.
    trace, timetable
        What happened; each has ``to_dataframe()``.
    validation, kpis, critical_path
        Whether it is right, and why it took that long.
    """

    def __repr__(self) -> str:
        return f"<Result: makespan={self.makespan}, valid={self.validation.ok}>"

    def __str__(self) -> str:
        return run_summary(self)

    def _repr_html_(self) -> str:
        if why_no_page(self.scenario):
            return f"<pre>{html.escape(str(self))}</pre>"
        return embedded(page_of(self))

    def to_json(self) -> str:
        """What ``cellsim run --json`` prints."""
        return "".join(run_json(self))

    def gantt(self, ax: "Axes | None" = None) -> "Figure":
        """Draw the Gantt chart, on ``ax`` if one is given. Needs no display."""
        from cellsim.viz.gantt import gantt  # matplotlib loads slowly

        return gantt(self, ax)

    def animate(
        self,
        file: str | os.PathLike[str],
        *,
        seconds: float | None = None,
        fps: float = DEFAULT_FPS,
        width: int = DEFAULT_WIDTH,
    ) -> Path:
        """Write the cell in motion, and return the path.

        Parameters
        ----------
        file
            A gif, an mp4 (with the ``video`` extra), or an html page to play with.
        seconds
            How long it plays: by default 15 for a video, and by the number of jobs for a page.
        fps, width
            A video's frames a second, and its width in pixels.
        """
        plan_animation(self.scenario, file, seconds, fps, width)(self)
        return Path(file)

    def save(
        self,
        folder: OptionalPath = None,
        *,
        gantt: OptionalPath = None,
        trace: OptionalPath = None,
        timetable: OptionalPath = None,
        report: OptionalPath = None,
    ) -> list[Path]:
        """Write files, and return their paths. If one fails, none is changed.

        Parameters
        ----------
        folder
            Gets every output that is not named below, under its default name.
        gantt, trace, timetable, report
            A png, svg or pdf file; a csv or jsonl file; a csv file; an html page.
        """
        paths = plan_outputs(
            self.scenario, folder, gantt=gantt, trace=trace, timetable=timetable, report=report
        )
        write_outputs(self, paths)
        return list(paths.values())
