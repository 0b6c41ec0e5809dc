"""Finds the optimizer that a user asked for."""

from collections.abc import Callable
from importlib.metadata import entry_points
from typing import NamedTuple

from cellsim.messages.errors import InputError, did_you_mean, shorten
from cellsim.optimizers import sorting
from cellsim.optimizers.auto import auto, exact, iterated_greedy
from cellsim.optimizers.brute_force import brute_force
from cellsim.optimizers.neh import neh
from cellsim.optimizers.plugins import blaming_plugin, guarded, load_function
from cellsim.optimizers.problem import Answer, Optimizer, Problem
from cellsim.optimizers.robust import robust

ENTRY_POINT_GROUP = "cellsim.optimizers"

BUILT_IN: dict[str, Callable[[Problem], Answer]] = {
    "auto": auto,
    "given": sorting.given,
    "johnson": sorting.johnson,
    "spt": sorting.spt,
    "lpt": sorting.lpt,
    "neh": neh,
    "random": sorting.random,
    "iterated-greedy": iterated_greedy,
    "exact": exact,
    "brute-force": brute_force,
    "robust": robust,
}


class Sequencer(NamedTuple):
    """An optimizer that is ready to call, and the name to report it by."""

    label: str
    answer: Callable[[Problem], Answer]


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
        return Sequencer(name, BUILT_IN[name])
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
