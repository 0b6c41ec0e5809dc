"""The plug-in protocol: what an optimizer is given and what it returns."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from math import inf
from typing import Any, Protocol

import numpy as np

from cellsim.messages.errors import InputError
from cellsim.model.jobs.columns import COLUMNS
from cellsim.model.jobs.names import checked_order
from cellsim.model.objectives import MAKESPAN, MAX_LATENESS, RunningScore
from cellsim.model.results.solution import Bound, KeptPromises, Outlook
from cellsim.model.route import RESOURCES
from cellsim.model.scenario import Scenario, column_of
from cellsim.model.settings import SETTINGS
from cellsim.model.time.clock import Floats, Ints, to_unit_array, to_unit_list, to_units
from cellsim.optimizers.rest import RemainingJobs
from cellsim.optimizers.search import stopwatch
from cellsim.optimizers.search.evaluator import Evaluator

INTERRUPTED = "the search was interrupted; this is its best sequence so far."

_ORDERS_AT_ONCE = 4096  # so many fit the processor's cache


class Problem:
    """What an optimizer is asked to sequence. Times are nominal, and in the user's unit.

    Every column and every setting of the scenario is an attribute: ``pa``, ``pb``, ``names``,
    ``quantity``, ``due`` and the rest by job; ``t_ab``, ``ba``, ``agv_count`` and so on. The arrays
    are the optimizer's own copies. A job without a family has its own name as one.

    In a cell that is running, it has only the jobs that are left to sequence, and only their pieces
    for Ma. Sequences are then timed from where the parts in Bb and the first jobs leave the cell.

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
        The ``[start, end]`` windows of ``"ma"``, ``"agv"`` and ``"mb"`` on the cell's clock. They
        include a machine's time off shift.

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
        self.rest = RemainingJobs(scenario)
        self.scenario = scenario = self.rest.scenario
        self.earlier_order: Ints | None = None  # of an earlier plan, as a start for a search
        self.t_rnd = scenario.t_rnd
        self.downtime = {
            resource.lower(): list(map(to_unit_list, scenario.downtime_ticks[resource]))
            for resource in RESOURCES
        }
        self.seed = seed
        self.time_limit = time_limit
        self._deadline = stopwatch.now() + time_limit

    def __getattr__(self, name: str) -> Any:
        if name in COLUMNS:
            # Read only when asked for: there may be a million jobs.
            is_family = name == "family"
            column = self.scenario.book.families if is_family else column_of(name, self.scenario)
            return vars(self).setdefault(name, column)
        if name not in SETTINGS:
            raise AttributeError(f"a problem has no attribute {name!r}")
        return getattr(self.scenario, name)

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *COLUMNS, *SETTINGS})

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
        return max(0.0, self._deadline - stopwatch.now())

    def makespan(self, order: Iterable[int]) -> float:
        """Time a sequence, in the cell as it is configured.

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
        jobs = self._checked(order, "makespan()")
        return to_units(self._evaluator.score_and_makespan(jobs)[1]) if len(jobs) else 0

    def value(self, order: Iterable[int]) -> float:
        """Evaluate a sequence by the scenario's objective.

        Parameters
        ----------
        order
            The 0-based indices of some or all of the jobs.

        Returns
        -------
        float
            What those jobs cost. Their largest lateness is minus infinity if none has a due date.

        Raises
        ------
        InputError
            If an index is repeated or names no job.

        Examples
        --------
        >>> cellsim.Problem(cellsim.load("gearbox", objective="lead-time")).value([0, 1])
        38.5
        """
        jobs = self._checked(order, "value()")
        objective = self.scenario.goal
        if not len(jobs):
            return -inf if objective is MAX_LATENESS else 0
        return objective.in_units(self._evaluator.score_and_makespan(jobs)[0])

    def values(self, orders: Iterable[Iterable[int]]) -> Floats:
        """Evaluate many sequences in one call, which is far quicker than one by one.

        Parameters
        ----------
        orders
            Sequences of one length, as ``value`` takes each: a list of them, or an array's rows.

        Returns
        -------
        numpy.ndarray
            The value of each.

        Raises
        ------
        InputError
            If the lengths differ, or an index is repeated or names no job.

        Examples
        --------
        >>> cellsim.Problem(cellsim.load("gearbox")).values([[0, 1], [1, 0]]).tolist()
        [26.0, 24.5]
        """
        table = orders if isinstance(orders, np.ndarray) else _as_table(list(orders))
        if table.ndim != 2 and len(table):
            raise InputError("values() takes a list of orders. For one order, use value().")
        if not table.size:
            return np.full(len(table), self.value([]), dtype=float)
        if (wrong := self._wrong_rows(table)).any():
            self._checked(table[wrong.argmax()].tolist(), "values()")
        blocks = np.array_split(table.astype(np.int64), len(table) // _ORDERS_AT_ONCE + 1)
        return np.concatenate([self._values(np.ascontiguousarray(block.T)) for block in blocks])

    def _values(self, orders: Ints) -> Floats:
        all_finishes = self._evaluator.all_finishes(orders)
        if self.scenario.goal is MAKESPAN:
            return to_unit_array(self._evaluator.makespans(all_finishes))
        score = RunningScore.of(self.scenario.goal, self.scenario.book)
        for jobs, finishes in zip(orders, all_finishes, strict=True):
            score.add(jobs, finishes)
        return score.values()

    def _checked(self, order: Iterable[int], function: str) -> Ints:
        indices = list(order)
        jobs = np.array(indices)
        if indices and self._wrong_rows(jobs[None]).any():
            checked_order(indices, self.names, f"the order given to {function}")
        return jobs.astype(np.int64)

    def _wrong_rows(self, table: "np.typing.NDArray[Any]") -> "np.typing.NDArray[np.bool_]":
        if table.dtype.kind not in "iu" or table.ndim != 2:
            return np.ones(len(table), dtype=np.bool_)
        rising = np.sort(table, axis=1)
        repeats = (rising[:, 1:] == rising[:, :-1]).any(axis=1)
        return np.asarray(repeats | (rising[:, 0] < 0) | (rising[:, -1] >= len(self)))

    @cached_property
    def _evaluator(self) -> Evaluator:
        return Evaluator(self.scenario)


def variant_of(problem: Problem, scenario: Scenario, share: float, start: Ints | None) -> Problem:
    """The problem's jobs in another scenario, with a share of the time that is left and a start."""
    variant = Problem(scenario, share * problem.time_left(), problem.seed)
    variant.earlier_order = start
    return variant


def _as_table(orders: list[Any]) -> "np.typing.NDArray[Any]":
    rows = [list(order) if isinstance(order, Iterable) else order for order in orders]
    if len({len(row) if isinstance(row, list) else None for row in rows}) > 1:
        raise InputError("the orders given to values() differ in length.")
    return np.array(rows)


class Optimizer(Protocol):
    """Any function from a problem to a sequence of 0-based job indices."""

    def __call__(self, problem: Problem, /) -> Iterable[int]: ...


@dataclass(frozen=True)
class Answer:
    """What a built-in optimizer returns: a sequence and, if it found one, a lower bound."""

    order: Ints
    bound: Bound | None = None
    interrupted: bool = False
    score: int | None = None  # if it is known already
    cut_short: bool = False  # by Ctrl-C or the clock
    outlook: Outlook | None = None
    was_still_improving: bool | None = None  # None from an optimizer that does not search
    promises: KeptPromises | None = None
    remarks: tuple[str, ...] = ()


class InterruptedOrder(list[int]):
    """The best order that a plug-in had when Ctrl-C was pressed."""
