"""Finds the optimizer that a user asked for."""

from collections.abc import Callable
from importlib.metadata import entry_points
from typing import NamedTuple

from cellsim.messages.errors import InputError, did_you_mean, shorten
from cellsim.model.dispatch import Rule
from cellsim.model.features import Features
from cellsim.model.scenario import Scenario
from cellsim.optimizers import sorting
from cellsim.optimizers.auto import auto, exact, iterated_greedy
from cellsim.optimizers.brute_force import brute_force
from cellsim.optimizers.general import general_search
from cellsim.optimizers.neh import neh
from cellsim.optimizers.plugins import blaming_plugin, guarded, load_function
from cellsim.optimizers.problem import Answer, Optimizer, Problem
from cellsim.optimizers.robust import robust
from cellsim.rules.table import IN_THE_TABLE

ENTRY_POINT_GROUP = "cellsim.optimizers"


class Sequencer(NamedTuple):
    """An optimizer that is ready to call.

    ``valid_for`` has the features that it allows for. It is None for a user's own sequence or
    function: those claim nothing, so no feature can make them wrong.
    """

    label: str
    answer: Callable[[Problem], Answer]
    valid_for: Features | None = None
    rule: Rule | None = None  # if it is one, and picks its jobs while the cell runs

    def suits(self, scenario: Scenario) -> bool:
        """Whether it allows for all of the scenario's features."""
        return self.valid_for is None or scenario.uses_only(self.valid_for)


# Those that only sort, or evaluate sequences by the table of rules, can take all that it states.
_BUILT_IN = (
    Sequencer("auto", auto, general_search.VALID_FOR),
    Sequencer("given", sorting.given, IN_THE_TABLE),
    Sequencer("johnson", sorting.johnson, IN_THE_TABLE),
    Sequencer("spt", sorting.spt, IN_THE_TABLE),
    Sequencer("lpt", sorting.lpt, IN_THE_TABLE),
    Sequencer("edd", sorting.edd, IN_THE_TABLE),
    Sequencer("wspt", sorting.wspt, IN_THE_TABLE),
    Sequencer("neh", neh, IN_THE_TABLE),
    Sequencer("random", sorting.random, IN_THE_TABLE),
    Sequencer("iterated-greedy", iterated_greedy, general_search.VALID_FOR),
    Sequencer("exact", exact, general_search.VALID_FOR),
    Sequencer("brute-force", brute_force, IN_THE_TABLE),
    Sequencer("robust", robust, general_search.VALID_FOR),
)
BUILT_IN = {each.label: each for each in _BUILT_IN}
# These look for the best value on nominal times, so any sequence that is as good will do for them.
SEARCHES = ("auto", "iterated-greedy", "exact", "brute-force", "cp-sat")


def find(optimizer: str | Optimizer) -> Sequencer:
    """Resolve a registered name, ``file.py:function``, ``module:function`` or a callable."""
    if callable(optimizer):
        label = getattr(optimizer, "__name__", type(optimizer).__name__)
        return Sequencer(label, guarded(optimizer, label))
    if not isinstance(optimizer, str):
        raise InputError(f"an optimizer is a name or a function, not {shorten(repr(optimizer))}.")
    if ":" in optimizer or optimizer.endswith(".py"):
        return Sequencer(optimizer, guarded(load_function(optimizer), optimizer))
    return find_registered(optimizer)


def find_registered(name: str) -> Sequencer:
    """Resolve a built-in or installed optimizer. No name makes this import a path of its choice."""
    if name in BUILT_IN:
        return BUILT_IN[name]
    installed = entry_points(group=ENTRY_POINT_GROUP)
    if name not in installed.names:
        known = [*BUILT_IN, *sorted(installed.names - BUILT_IN.keys())]
        raise InputError(
            f"there is no optimizer '{shorten(name)}'.{did_you_mean(name, known)} "
            f"The choices are {', '.join(known)}."
        )
    with blaming_plugin(f"loading the optimizer {name}"):
        function = installed[name].load()
    return Sequencer(name, guarded(function, name))
