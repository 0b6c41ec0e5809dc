"""A finished sweep, and the ways to look at it."""

from collections.abc import Iterator
from functools import partial
from itertools import product
from pathlib import Path
from typing import TYPE_CHECKING

from cellsim.analysis.grid import Grid
from cellsim.experiments.outputs import (
    OptionalPath,
    check_plottable,
    plan_table_and_plot,
    write_table_and_plot,
)
from cellsim.experiments.replications import Replications
from cellsim.formats.experiment_json import sweep_json
from cellsim.formats.experiment_summary import sweep_summary
from cellsim.formats.experiment_tables import sweep_columns
from cellsim.model.errors import InputError
from cellsim.model.frames import data_frame

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure


class Sweep(Grid[Replications]):
    """The cells of a grid, each as its ``Replications``. ``print(sweep)`` gives the table.

    Iterate over it, or index it by the keys' values: ``sweep[2]``, or ``sweep[2, "inf"]``. A cell
    of a sweep that leaves nothing to chance has one replication.
    """

    def __repr__(self) -> str:
        return sweep_summary(self)

    def __iter__(self) -> Iterator[Replications]:
        return iter(self.cells)

    def __getitem__(self, values: object) -> Replications:
        wanted = values if isinstance(values, tuple) else (values,)
        for combination, cell in zip(product(*self.values.values()), self.cells, strict=False):
            if combination == wanted:
                return cell
        raise InputError(f"the sweep has no cell with {', '.join(self.values)} = {values!r}.")

    def to_json(self) -> str:
        """What ``cellsim sweep --json`` prints."""
        return "".join(sweep_json(self))

    def to_dataframe(self) -> "pd.DataFrame":
        """A row a cell. Needs pandas."""
        return data_frame(sweep_columns(self))

    def plot(self) -> "Figure":
        """Draw the makespan: a line for one key, and heat maps for more."""
        from cellsim.viz.sweep_plot import sweep_plot  # matplotlib loads slowly

        check_plottable(self.shape)
        return sweep_plot(self)

    def save(self, *, csv: OptionalPath = None, plot: OptionalPath = None) -> list[Path]:
        """Write a row a cell, or the plot as png, svg or pdf; return the paths."""
        paths = plan_table_and_plot(self.cells[0].scenario, csv, plot)
        return write_table_and_plot(paths, partial(sweep_columns, self), self.plot)
