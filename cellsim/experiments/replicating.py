"""One sequence on many random days."""

from collections.abc import Iterable
from concurrent.futures import Executor

from cellsim.experiments.replications import Replications
from cellsim.experiments.running import seed_for, solve
from cellsim.experiments.sampling import Request, sample
from cellsim.experiments.workers import Workers
from cellsim.formats.sources import Source, load
from cellsim.model.errors import notice
from cellsim.model.estimate import DEFAULT_CONFIDENCE
from cellsim.optimizers.problem import Optimizer
from cellsim.optimizers.sequencing import DEFAULT_TIME_LIMIT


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
            "Try --set ma.variation.cv=0.2."
        )
    seed = seed_for([scenario], seed)
    with Workers(workers, cluster) as pool:
        solution = solve(scenario, optimizer, sequence=sequence, time_limit=time_limit, seed=seed)
        return sample([solution], seed, request, pool)[0]
