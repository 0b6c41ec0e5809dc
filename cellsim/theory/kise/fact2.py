"""Fact 2: which job may always go before which."""

from cellsim.messages.errors import InputError, some_of
from cellsim.model.features import PAPER
from cellsim.model.scenario import Scenario


def dominates(scenario: Scenario, job: str, other: str) -> bool:
    """Say whether one job is no longer than another on Ma, and no shorter on Mb.

    If so, and the other stands before it in a sequence, swapping the two is never worse.

    Parameters
    ----------
    scenario
        The paper's cell.
    job, other
        The two jobs' names.

    Returns
    -------
    bool
        Whether ``job`` may always go before ``other``.

    Raises
    ------
    InputError
        If a job is unknown, or the scenario has a feature beyond the paper's cell.

    Examples
    --------
    >>> cellsim.dominates(cellsim.Scenario(pa=[3, 1], pb=[2, 6]), "J2", "J1")
    True
    """
    scenario.check_uses_only(PAPER, "Fact 2")
    for name in (job, other):
        if name not in scenario.names:
            raise InputError(f"there is no job {name!r}. The jobs are {some_of(scenario.names)}.")
    i, j = map(scenario.names.index, (job, other))
    ticks = scenario.ticks
    return i != j and bool(ticks.pa[i] <= ticks.pa[j] and ticks.pb[i] >= ticks.pb[j])
