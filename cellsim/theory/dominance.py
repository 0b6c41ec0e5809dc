"""Fact 2: which job may always go before which."""

from cellsim.messages.errors import InputError, some_of
from cellsim.model.features import PAPER
from cellsim.model.scenario import Scenario


def dominates(scenario: Scenario, job: str, other: str) -> bool:
    """Whether ``job`` is no longer than ``other`` on Ma, and no shorter on Mb.

    If so, and ``other`` stands before it in a sequence, swapping the two is never worse.
    """
    scenario.check_uses_only(PAPER, "Fact 2")
    for name in (job, other):
        if name not in scenario.names:
            raise InputError(f"there is no job {name!r}. The jobs are {some_of(scenario.names)}.")
    i, j = map(scenario.names.index, (job, other))
    ticks = scenario.ticks
    return i != j and bool(ticks.pa[i] <= ticks.pa[j] and ticks.pb[i] >= ticks.pb[j])
