"""The plug-in protocol: what an optimizer is given and what it returns."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from time import perf_counter
from typing import Any, Protocol

import numpy as np

from cellsim.model.clock import Floats, Ints, to_units
from cellsim.model.jobs import COLUMNS
from cellsim.model.names import checked_order
from cellsim.model.scenario import Scenario, column_of
from cellsim.model.settings import SETTINGS
from cellsim.model.solution import Bound, Outlook
from cellsim.optimizers.pricing import Pricing
from cellsim.theory import lemma1

INTERRUPTED = "the search was interrupted; this is its best sequence so far."


class Problem:
    """What an optimizer is asked to sequence. Times are nominal, and in the user's unit.

    Every column and every setting of the scenario is an attribute: ``pa``, ``pb``, ``names``,
    ``quantity``, ``due`` and the rest by job; ``t_ab``, ``ba``, ``agv_count`` and so on. The arrays
    are the optimizer's own copies. A job without a family has its own name as one.

    Parameters
    ----------
    scenario
        The cell and its jobs.
    time_limit
        The seconds that the optimizer may take, from now.
    seed
        For an optimizer that draws random numbers.

    Attributes
    ----------
    t_rnd
        The AGV's round trip.
    downtime
        The ``[start, end]`` windows of ``"ma"``, ``"agv"`` and ``"mb"``.

    Examples
    --------
    >>> problem = cellsim.Problem(cellsim.load("gearbox"))
    >>> len(problem), problem.t_rnd
    (8, 7)
    """

    pa: Floats
    pb: Floats
    names: tuple[str, ...]

    def __init__(self, scenario: Scenario, time_limit: float = 10, seed: int = 0) -> None:
        scenario = scenario.as_sequenced
        self.scenario = scenario
        self.t_rnd = scenario.t_rnd
        self.downtime = {
            resource.lower(): list(map(list, windows))
            for resource, windows in scenario.by_resource("downtime").items()
        }
        self.seed = seed
        self.time_limit = time_limit
        self._deadline = perf_counter() + time_limit

    def __getattr__(self, name: str) -> Any:
        if name in COLUMNS:
            # Read only when asked for: there may be a million jobs.
            is_family = name == "family"
            column = self.scenario.book.families if is_family else column_of(name, self.scenario)
            return vars(self).setdefault(name, column)
        if name not in SETTINGS:
            raise AttributeError(f"a problem has no attribute {name!r}")
        return getattr(self.scenario, name)

    def __len__(self) -> int:
        return len(self.names)

    def time_left(self) -> float:
        """Look at the clock.

        Returns
        -------
        float
            The seconds until the time limit. An optimizer that searches should return at 0.

        Examples
        --------
        >>> cellsim.Problem(cellsim.load("gearbox"), time_limit=0).time_left()
        0.0
        """
        return max(0.0, self._deadline - perf_counter())

    def makespan(self, order: Iterable[int]) -> float:
        """Price a sequence, in the cell as it is configured.

        Parameters
        ----------
        order
            The 0-based indices of some or all of the jobs.

        Returns
        -------
        float
            When the last of them is finished.

        Raises
        ------
        InputError
            If an index is repeated or names no job.

        Examples
        --------
        >>> cellsim.Problem(cellsim.load("gearbox")).makespan([0])
        12.5
        """
        indices = list(order)
        if not indices:
            return 0
        jobs = np.array(indices)
        if (
            jobs.dtype.kind not in "iu"
            or len(set(indices)) < len(indices)
            or not 0 <= jobs.min() <= jobs.max() < len(self)
        ):
            checked_order(indices, self.names, "the order given to makespan()")
        return to_units(makespan_of(self.scenario, jobs, self._pricing))

    @cached_property
    def _pricing(self) -> Pricing:
        return Pricing(self.scenario)


def makespan_of(scenario: Scenario, order: Ints, pricing: Pricing | None = None) -> int:
    """The nominal makespan of a sequence in ticks, by equation 20 where that applies."""
    if scenario.uses_only(lemma1.VALID_FOR_PARTS):
        return lemma1.makespan(scenario.part_ticks.in_order(scenario.book.parts_in(order)))
    return (pricing or Pricing(scenario)).value(order)


class Optimizer(Protocol):
    """Any function from a problem to a sequence of 0-based job indices."""

    def __call__(self, problem: Problem, /) -> Iterable[int]: ...


@dataclass(frozen=True)
class Answer:
    """What a built-in optimizer returns: a sequence and, if it found one, a lower bound."""

    order: Ints
    bound: Bound | None = None
    interrupted: bool = False
    makespan_ticks: int | None = None  # if it is known already
    cut_short: bool = False  # by Ctrl-C or the clock
    outlook: Outlook | None = None


class InterruptedOrder(list[int]):
    """The best order that a plug-in had when Ctrl-C was pressed."""
