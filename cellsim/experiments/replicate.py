"""One sequence over many replications."""

from collections.abc import Iterable, Sequence
from concurrent.futures import Executor
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from cellsim.analysis.sample import Sample
from cellsim.experiments.outputs import (
    OptionalPath,
    one_table,
    plan_table_and_plot,
    write_table_and_plot,
)
from cellsim.experiments.replanning import Previous
from cellsim.experiments.result import Result
from cellsim.experiments.run import seed_for, simulated
from cellsim.experiments.sampling import Request, sample
from cellsim.experiments.sequencing import Solution
from cellsim.experiments.solve import DEFAULT_TIME_LIMIT, solve_or_take_as_issued
from cellsim.experiments.workers import Workers
from cellsim.io.sources import Source, load
from cellsim.messages.errors import InputError, notice, option
from cellsim.model.data_frames import data_frame
from cellsim.model.results.estimate import DEFAULT_CONFIDENCE, Estimate
from cellsim.optimizers.own_rules import RuleFunction
from cellsim.optimizers.problem import Optimizer
from cellsim.report.data.experiment_json import replications_json
from cellsim.report.data.experiment_tables import replication_columns
from cellsim.report.data.outlook_tables import write_outlook
from cellsim.report.text.replication_summary import replications_summary

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


class Replications(Sample):
    """One sequence over many replications. ``print`` gives the summary, and ``len`` their number.

    Attributes
    ----------
    scenario, solution, seed
        What was run. The solution's makespan is the nominal one.
    makespan, objective, kpis
        An ``Estimate`` of each of the first two, and a dict of them.
    best, worst, on_time
        The numbers of two replications, and the chance of meeting the deadline.
    jobs
        In an order book, each job's ``on_time`` chance, ``mean_finish`` and ``promise``.
    validation, interrupted
        Whether the worst replication matches SimPy, and whether Ctrl-C cut the work short.
    """

    solution: Solution

    def __repr__(self) -> str:
        return replications_summary(self)

    def replay(self, replication: int) -> Result:
        """Run one replication in SimPy, to chart it or watch it.

        Parameters
        ----------
        replication
            Its number, from 1.

        Returns
        -------
        Result
            The run.

        Raises
        ------
        InputError
            If the number is not a whole number from 1.

        Examples
        --------
        >>> found = cellsim.replicate("breakdowns", replications=200, seed=5)
        >>> found.replay(found.worst).makespan > found.makespan.mean
        True
        """
        return simulated(self.solution, self.seed, replication)

    def difference(self, other: "Replications") -> Estimate:
        """Take another makespan from this one, replication by replication.

        Parameters
        ----------
        other
            The same replications of another sequence or cell.

        Returns
        -------
        Estimate
            The paired difference, in which the noise that both share cancels.

        Raises
        ------
        InputError
            If the two differ in their seed or their number of replications.

        Examples
        --------
        >>> found = cellsim.replicate("breakdowns", replications=200, seed=5)
        >>> other = cellsim.replicate("breakdowns", "lpt", replications=200, seed=5)
        >>> found.difference(other).measurable
        True
        """
        if (self.seed, len(self)) != (other.seed, len(other)):
            raise InputError("a paired difference needs the same seed and number of replications.")
        return self.makespan.minus(other.makespan)

    def to_json(self) -> str:
        """Give all of it as JSON.

        Returns
        -------
        str
            What ``cellsim replicate --json`` prints.

        Examples
        --------
        >>> import json
        >>> text = cellsim.replicate("breakdowns", replications=10).to_json()
        >>> json.loads(text)["replications"]
        10
        """
        return "".join(replications_json(self))

    def to_dataframe(self) -> "pd.DataFrame":
        """Give the replications as a table.

        Returns
        -------
        pandas.DataFrame
            A row a replication, with its makespan and key figures.

        Raises
        ------
        ImportError
            If pandas is not installed.

        Examples
        --------
        >>> found = cellsim.replicate("breakdowns", replications=200, seed=5)
        >>> len(found.to_dataframe())
        200
        """
        return data_frame(replication_columns(self))

    def plot(self, ax: "Axes | None" = None) -> "Figure":
        """Draw the histogram of the makespan.

        Parameters
        ----------
        ax
            The matplotlib axes to draw on. By default a new figure is made, which needs no display.

        Returns
        -------
        matplotlib.figure.Figure
            The figure. A notebook displays it.

        Examples
        --------
        >>> found = cellsim.replicate("breakdowns", replications=200, seed=5)
        >>> found.plot().savefig("histogram.png")
        """
        from cellsim.report.charts.histogram import histogram  # matplotlib loads slowly

        return histogram(self, ax)

    def save(
        self,
        *,
        table: OptionalPath = None,
        plot: OptionalPath = None,
        plan: OptionalPath = None,
        csv: OptionalPath = None,
    ) -> list[Path]:
        """Write any of the table, the histogram and the plan.

        Parameters
        ----------
        table, csv
            Two names for one thing: a csv or xlsx file, for a row a replication.
        plot
            A png, svg or pdf file.
        plan
            In an order book, a csv or xlsx file for each job's chance and promise.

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
        >>> found = cellsim.replicate("breakdowns", replications=200, seed=5)
        >>> [path.name for path in found.save(table="replications.csv")]
        ['replications.csv']
        """
        table, previous = one_table(table, csv), self.solution.earlier_file
        paths = plan_table_and_plot(self.scenario, table, plot, plan=plan, previous=previous)
        rows = partial(replication_columns, self)
        return write_table_and_plot(paths, rows, self.plot, plan=partial(write_outlook, self))


def replicate(
    source: Source,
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
) -> Replications:
    """Sequence the jobs once, and run that sequence under many random draws.

    Parameters
    ----------
    source
        A scenario file, a job table, a bundled example's name, a ``Scenario``, or anything else
        that ``load`` takes. For a table that needs options, pass what ``load`` returns.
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
        A plan that was issued: a ``Result``, or a file in xlsx, CSV or JSON. Its sequence is
        judged, unless an optimizer is named to go on from it.
    t_ab, t_ba
        Travel times that replace the source's own.
    time_limit
        Seconds that a searching optimizer may take.

    Returns
    -------
    Replications
        The makespan and the key figures, each with its spread and interval.

    Raises
    ------
    InputError
        If the source cannot be read, an argument is not valid, or the optimizer fails.

    Examples
    --------
    >>> cellsim.replicate("breakdowns", replications=200, seed=5).makespan
    242.5 ± 4.3
    """
    request = Request(replications, precision, confidence, deadline)
    scenario = load(source, t_ab=t_ab, t_ba=t_ba)
    if not scenario.randomness:
        notice(
            "the scenario has no variation and no failures, so every replication is the same. "
            f"Try {option('changes', 'ma.variation.cv=0.2')}."
        )
    seed = seed_for(seed, bool(scenario.randomness))
    with Workers(workers, cluster) as pool:
        way: dict[str, Any] = {"sequence": sequence, "rule": rule, "time_limit": time_limit}
        solution = solve_or_take_as_issued(scenario, previous, optimizer, **way, seed=seed)
        return replicate_each([solution], seed, request, pool)[0]


def replicate_each(
    solutions: Sequence[Solution], seed: int, request: Request, workers: Workers
) -> list[Replications]:
    """Run the same replications of several solutions."""
    return [Replications(**vars(each)) for each in sample(solutions, seed, request, workers)]
