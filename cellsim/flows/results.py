"""What ``flow`` returns: one flow, or one for each combination of some settings' values."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from cellsim.experiments.outputs import (
    OptionalPath,
    one_table,
    plan_table_and_plot,
    write_table_and_plot,
)
from cellsim.flows.record import FlowGrid, FlowRecord
from cellsim.flows.report.data import flow_columns, flow_grid_json, flow_json
from cellsim.flows.report.summary import flow_grid_summary, flow_summary
from cellsim.io.scenarios.varied_values import place_of
from cellsim.io.write.csv_file import Columns
from cellsim.model.data_frames import data_frame
from cellsim.model.scenario import Scenario

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure


class _Outputs(ABC):
    @abstractmethod
    def _json(self) -> Iterator[str]: ...

    @abstractmethod
    def _columns(self) -> Columns: ...

    @abstractmethod
    def _figure(self) -> "Figure": ...

    @abstractmethod
    def _source(self) -> Scenario: ...

    def to_json(self) -> str:
        """Give all of it as JSON.

        Returns
        -------
        str
            What ``cellsim flow --json`` prints.

        Examples
        --------
        >>> import json
        >>> json.loads(cellsim.flow("pallet-loop", seed=1).to_json())["stable"]
        True
        """
        return "".join(self._json())

    def to_dataframe(self) -> "pd.DataFrame":
        """Give the figures as a table.

        Returns
        -------
        pandas.DataFrame
            A row a flow, with its settings, figures, intervals and textbook values.

        Raises
        ------
        ImportError
            If pandas is not installed.

        Examples
        --------
        >>> len(cellsim.flow("pallet-loop", vary={"pallets": [2, 4]}).to_dataframe())
        2
        """
        return data_frame(self._columns())

    def plot(self) -> "Figure":
        """Draw one flow over time, or several as curves over those of the textbooks.

        Returns
        -------
        matplotlib.figure.Figure
            The figure. A notebook displays it.

        Examples
        --------
        >>> cellsim.flow("pallet-loop", vary={"pallets": "1..4"}).plot().savefig("pallets.png")
        """
        return self._figure()

    def save(
        self, *, table: OptionalPath = None, plot: OptionalPath = None, csv: OptionalPath = None
    ) -> list[Path]:
        """Write the table, the plot, or both.

        Parameters
        ----------
        table, csv
            Two names for one thing: a csv or xlsx file, for a row a flow.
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
        >>> [path.name for path in cellsim.flow("pallet-loop").save(table="flow.csv")]
        ['flow.csv']
        """
        paths = plan_table_and_plot(self._source(), one_table(table, csv), plot)
        return write_table_and_plot(paths, self._columns, self.plot)


class Flow(FlowRecord, _Outputs):
    """A cell that never stops, in the long run. ``print(flow)`` gives the summary.

    Each figure is an ``Estimate``; or None if it does not apply, or has no mean.

    Attributes
    ----------
    throughput, wip
        The parts that are made in a time unit, and those that are in the cell.
    flow_time, lead_time, pallet_cycle
        From a part's entry to its finish; from a job's arrival to its finish; and from one use of a
        pallet to the next.
    lateness, tardiness, on_time
        Of the jobs with a due date: two means, and a share.
    kpis
        The resources' shares and the buffers' levels, by names such as ``"ma.busy"``.
    stable, load, capacity
        Whether no queue grows without end; the demand over the capacity; and the latter's
        ``throughput``, ``bottleneck`` and ``growing`` queues.
    theory
        The textbook models that apply, by name. Each has a ``kind`` and its ``figures``.
    warm_up, warm_up_time, runs, parts
        The parts that are cut from each run, and how long they take; and the size of the sample.
    is_settled, is_precise, interrupted
        Whether the warm-up ended, whether the precision was reached, and whether Ctrl-C came first.
    scenario, seed, validation, notes
        What was run, whether its first parts match SimPy, and what was left aside.
    """

    def __repr__(self) -> str:
        return flow_summary(self)

    def _json(self) -> Iterator[str]:
        return flow_json(self)

    def _columns(self) -> Columns:
        return flow_columns([{}], [self])

    def _figure(self) -> "Figure":
        from cellsim.flows.report.over_time import flow_over_time  # matplotlib loads slowly

        return flow_over_time(self)

    def _source(self) -> Scenario:
        return self.scenario


class FlowSweep(FlowGrid[Flow], _Outputs):
    """A ``Flow`` for each combination of some settings' values. ``print`` gives the table.

    Iterate over it, or index it by the keys' values, as with a ``Sweep``.
    """

    def __repr__(self) -> str:
        return flow_grid_summary(self)

    def __iter__(self) -> Iterator[Flow]:
        return iter(self.cells)

    def __getitem__(self, values: object) -> Flow:
        return self.cells[place_of(values, self.values, len(self))]

    def _json(self) -> Iterator[str]:
        return flow_grid_json(self)

    def _columns(self) -> Columns:
        return flow_columns(self.settings, self.cells)

    def _figure(self) -> "Figure":
        from cellsim.flows.report.curves import flow_curves  # matplotlib loads slowly

        return flow_curves(self)

    def _source(self) -> Scenario:
        return self.cells[0].scenario
