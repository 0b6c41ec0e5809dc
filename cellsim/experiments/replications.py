"""Finished replications, and the ways to look at them."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from cellsim.analysis.sample import Sample
from cellsim.experiments.outputs import OptionalPath, plan_table_and_plot, write_table_and_plot
from cellsim.experiments.result import Result
from cellsim.experiments.running import simulated
from cellsim.formats.experiment_json import replications_json
from cellsim.formats.experiment_summary import replications_summary
from cellsim.formats.experiment_tables import replication_columns
from cellsim.model.errors import InputError
from cellsim.model.estimate import Estimate
from cellsim.model.frames import data_frame

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


class Replications(Sample):
    """One sequence on many days. ``print`` gives the summary, and ``len`` their number.

    Attributes
    ----------
    scenario, solution, seed
        What was run. The solution's makespan is the nominal one.
    makespan, kpis
        An ``Estimate``, and a dict of them.
    best, worst, on_time
        The numbers of two replications, and the chance of meeting the deadline.
    validation, interrupted
        Whether the worst replication matches SimPy, and whether Ctrl-C cut the work short.
    """

    def __repr__(self) -> str:
        return replications_summary(self)

    def replay(self, replication: int) -> Result:
        """Run one of them in SimPy, to chart it or watch it."""
        return simulated(self.solution, self.seed, replication)

    def difference(self, other: "Replications") -> Estimate:
        """This makespan minus the other's, paired day by day."""
        if (self.seed, len(self)) != (other.seed, len(other)):
            raise InputError("a paired difference needs the same seed and number of replications.")
        return self.makespan.minus(other.makespan)

    def to_json(self) -> str:
        """What ``cellsim replicate --json`` prints."""
        return "".join(replications_json(self))

    def to_dataframe(self) -> "pd.DataFrame":
        """A row a replication. Needs pandas."""
        return data_frame(replication_columns(self))

    def plot(self, ax: "Axes | None" = None) -> "Figure":
        """Draw the histogram of the makespan, on ``ax`` if one is given."""
        from cellsim.viz.histogram import histogram  # matplotlib loads slowly

        return histogram(self, ax)

    def save(self, *, csv: OptionalPath = None, plot: OptionalPath = None) -> list[Path]:
        """Write a row a replication, or the histogram as png, svg or pdf; return the paths."""
        paths = plan_table_and_plot(self.scenario, csv, plot)
        return write_table_and_plot(paths, partial(replication_columns, self), self.plot)
