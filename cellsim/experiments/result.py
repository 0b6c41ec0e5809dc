"""A finished run, and the ways to look at it."""

from pathlib import Path
from typing import TYPE_CHECKING

from cellsim.analysis.record import RunRecord
from cellsim.experiments.outputs import OptionalPath, plan_outputs, write_outputs
from cellsim.formats.json_results import run_json
from cellsim.formats.summary import run_summary

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


class Result(RunRecord):
    """A sequenced, simulated and validated run. ``print(result)`` gives its summary.

    Attributes
    ----------
    scenario, solution, sequence, makespan
        What was run, and what is proved about it.
    trace, timetable
        What happened; each has ``to_dataframe()``.
    validation, kpis, critical_path
        Whether it is right, and why it took that long.
    """

    def __repr__(self) -> str:
        return f"<Result: makespan={self.makespan}, valid={self.validation.ok}>"

    def __str__(self) -> str:
        return run_summary(self)

    def to_json(self) -> str:
        """What ``cellsim run --json`` prints."""
        return "".join(run_json(self))

    def gantt(self, ax: "Axes | None" = None) -> "Figure":
        """Draw the Gantt chart, on ``ax`` if one is given. Needs no display."""
        from cellsim.viz.gantt import gantt  # matplotlib loads slowly

        return gantt(self, ax)

    def save(
        self,
        folder: OptionalPath = None,
        *,
        gantt: OptionalPath = None,
        trace: OptionalPath = None,
        timetable: OptionalPath = None,
    ) -> list[Path]:
        """Write files, and return their paths. If one fails, none is changed.

        Parameters
        ----------
        folder
            Gets every output that is not named below, under its default name.
        gantt, trace, timetable
            A png, svg or pdf file; a csv or jsonl file; a csv file.
        """
        paths = plan_outputs(self.scenario, folder, gantt=gantt, trace=trace, timetable=timetable)
        write_outputs(self, paths)
        return list(paths.values())
