"""One sequence over many replications."""

from collections.abc import Iterable, Sequence
from concurrent.futures import Executor
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from cellsim.analysis.sample import Sample
from cellsim.experiments.outputs import OptionalPath, plan_table_and_plot, write_table_and_plot
from cellsim.experiments.run import Result, seed_for, simulated, solve
from cellsim.experiments.sampling import Request, sample
from cellsim.experiments.workers import Workers
from cellsim.io.sources import Source, load
from cellsim.messages.errors import InputError, notice, option
from cellsim.model.data_frames import data_frame
from cellsim.model.estimate import DEFAULT_CONFIDENCE, Estimate
from cellsim.model.solution import Solution
from cellsim.optimizers.problem import Optimizer
from cellsim.optimizers.sequencing import DEFAULT_TIME_LIMIT
from cellsim.report.experiment_json import replications_json
from cellsim.report.experiment_summary import replications_summary
from cellsim.report.experiment_tables import replication_columns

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
        from cellsim.report.charts.histogram import histogram  # matplotlib loads slowly

        return histogram(self, ax)

    def save(self, *, csv: OptionalPath = None, plot: OptionalPath = None) -> list[Path]:
        """Write a row a replication, or the histogram as png, svg or pdf; return the paths."""
        paths = plan_table_and_plot(self.scenario, csv, plot)
        return write_table_and_plot(paths, partial(replication_columns, self), self.plot)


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
    t_ab: float | None = None,
    t_ba: float | None = None,
    time_limit: float = DEFAULT_TIME_LIMIT,
) -> Replications:
    """Sequence the jobs once, and run that sequence on many random days.

    Parameters
    ----------
    replications
        How many; 1,000 by default. With a precision, how many at most.
    precision
        Go on until the mean makespan is known to plus or minus this: a time, or text like ``"1%"``.
    deadline
        Report the chance of finishing by then.
    confidence
        The level of every interval.
    seed
        Chooses the days. If there is none, one is drawn and reported.
    workers, cluster
        A number of processes or any executor; or the address of a Dask scheduler. By default local
        processes are used where they pay. Results do not depend on either.

    The other arguments are as in ``solve``.
    """
    request = Request(replications, precision, confidence, deadline)
    scenario = load(source, t_ab=t_ab, t_ba=t_ba)
    if not scenario.randomness:
        notice(
            "the scenario has no variation and no failures, so every replication is the same. "
            f"Try {option('changes', 'ma.variation.cv=0.2')}."
        )
    seed = seed_for([scenario], seed)
    with Workers(workers, cluster) as pool:
        solution = solve(scenario, optimizer, sequence=sequence, time_limit=time_limit, seed=seed)
        return replicate_each([solution], seed, request, pool)[0]


def replicate_each(
    solutions: Sequence[Solution], seed: int, request: Request, workers: Workers
) -> list[Replications]:
    """Run the same replications of several solutions."""
    return [Replications(**vars(each)) for each in sample(solutions, seed, request, workers)]
