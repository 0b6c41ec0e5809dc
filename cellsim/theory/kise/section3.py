"""Section 3 of the paper: splitting numbers into two equal halves, as a sequencing problem."""

from collections.abc import Iterable
from numbers import Integral

from cellsim.messages.errors import InputError, shorten
from cellsim.model.features import PAPER
from cellsim.model.results.solution import SolutionRecord
from cellsim.model.scenario import Scenario


def reduction_cell(numbers: Iterable[int]) -> Scenario:
    """Build the cell whose best sequence splits numbers into halves of equal count and sum.

    Parameters
    ----------
    numbers
        An even count of whole numbers above 0, with an even sum, each below half of it.

    Returns
    -------
    Scenario
        Its jobs are ``first``, then ``a1``, ``a2``, ... for the numbers, then ``middle`` and
        ``last``. With ``n`` jobs, a split exists exactly if the makespan ``n * t_rnd + 1`` can be
        reached.

    Raises
    ------
    InputError
        If the numbers are not of that kind.

    Examples
    --------
    >>> len(cellsim.reduction_cell([4, 5, 6, 7, 8, 12]))
    9
    """
    values = _checked(list(numbers))
    long = len(values) * (sum(values) // 2 + 1) // 2 + 1
    return Scenario(
        [1, *values, long, long],
        [long, *values, long, 1],
        t_ab=sum(values) // 2,
        t_ba=1,
        names=["first", *(f"a{i + 1}" for i in range(len(values))), "middle", "last"],
        name=f"Splitting {len(values):,} numbers",
    )


def reduction_subset(solution: SolutionRecord) -> tuple[int, ...] | None:
    """Read the split off a solution of a cell from ``reduction_cell``.

    Parameters
    ----------
    solution
        What ``solve`` gave for that cell.

    Returns
    -------
    tuple of int, or None
        The 0-based indices of one half of the numbers; None if it is proved that there is none.

    Raises
    ------
    InputError
        If the cell is another one, or the solution neither finds a split nor rules one out.

    Examples
    --------
    >>> numbers = [4, 5, 6, 7, 8, 12]
    >>> half = cellsim.reduction_subset(cellsim.solve(cellsim.reduction_cell(numbers)))
    >>> sum(numbers[index] for index in half)
    21
    """
    scenario = solution.scenario
    count = len(scenario) - 3
    if not _is_reduction(scenario):
        raise InputError("this is not a solution of a cell made by reduction_cell.")
    target = len(scenario) * scenario.t_rnd + 1
    if solution.makespan == target:
        order = solution.order.tolist()
        # By Fact 3, swapping "first" and "last" to the ends costs nothing.
        for end in (0, len(order) - 1):
            order[order.index(end)] = order[end]
            order[end] = end
        # Fact 4 then puts "middle" halfway, and Lemma 2 makes the jobs before it one half.
        return tuple(sorted(job - 1 for job in order[1 : count // 2 + 1]))
    if solution.lower_bound > target:
        return None
    raise InputError(
        f"this sequence settles nothing: its makespan is above {target:,}, but its lower bound is "
        "not. Solve with the optimizer auto, or give it a longer time limit."
    )


def _is_reduction(scenario: Scenario) -> bool:
    try:
        expected = reduction_cell(int(time) for time in scenario.pa[1:-2])
    except InputError:
        return False
    same_travel = (scenario.t_ab, scenario.t_ba) == (expected.t_ab, expected.t_ba)
    return (
        same_travel
        and scenario.uses_only(PAPER)
        and bool(((scenario.pa == expected.pa) & (scenario.pb == expected.pb)).all())
    )


def _checked(numbers: list[int]) -> list[int]:
    for number in numbers:
        if isinstance(number, bool) or not isinstance(number, Integral) or number < 1:
            raise InputError(f"the numbers must be whole and above 0, not {shorten(repr(number))}.")
    values = list(map(int, numbers))
    if not values or len(values) % 2:
        raise InputError(f"the reduction needs an even count of numbers, not {len(values)}.")
    if sum(values) % 2:
        raise InputError(
            f"the numbers add up to {sum(values)}, which is odd, so they have no equal halves. "
            "The reduction needs an even sum."
        )
    if 2 * max(values) >= sum(values):
        raise InputError(
            f"the reduction needs every number to be below half the sum, {sum(values) // 2}, "
            f"and {max(values)} is not."
        )
    return values
