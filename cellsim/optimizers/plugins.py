"""Loading and calling a user's own optimizer."""

import importlib
import sys
import traceback
from collections.abc import Callable, Iterator, Mapping, Set
from contextlib import contextmanager, suppress
from pathlib import Path
from types import ModuleType
from typing import Any

import numpy as np

from cellsim.messages.errors import InputError, did_you_mean, notice, shorten
from cellsim.model.jobs.names import checked_order
from cellsim.optimizers.problem import INTERRUPTED, Answer, InterruptedOrder, Optimizer, Problem


def load_function(reference: str, kind: str = "optimizer") -> Callable[..., Any]:
    """The function named by ``file.py:function`` or ``package.module:function``."""
    # From the right, because a Windows path has a colon of its own.
    place, _, name = reference.rpartition(":")
    if not place or not name.isidentifier():
        raise InputError(
            f"the {kind} '{reference}' names no function. "
            "Write file.py:function or module:function."
        )
    if place.endswith(".py") and not Path(place).is_file():
        raise InputError(f"{place}: there is no such file to load the {kind} {name} from.")
    with blaming_plugin(f"loading the {kind} {reference}"):
        module = _import_file(Path(place)) if place.endswith(".py") else _import_module(place)
    function: Callable[..., Any] | None = getattr(module, name, None)
    if not callable(function):
        functions = [key for key, value in vars(module).items() if callable(value)]
        raise InputError(f"{place} has no function '{name}'.{did_you_mean(name, functions)}")
    return function


def guarded(function: Optimizer, label: str) -> Callable[[Problem], Answer]:
    """Wrap a plug-in so that whatever goes wrong in it becomes one clear message."""

    def answer(problem: Problem) -> Answer:
        with blaming_plugin(f"the optimizer {label}"):
            returned = function(problem)
            in_order = np.iterable(returned) and not isinstance(returned, str | Set | Mapping)
            # The answer may be a generator, even an endless one, so it is drawn here and capped.
            most = range(2 * len(problem) + 1)
            indices = [index for index, _ in zip(returned, most, strict=False)] if in_order else []
        if not in_order:
            raise InputError(
                f"the optimizer {label} returned {shorten(repr(returned))}. "
                "It must return a list of 0-based job indices."
            )
        names = problem.scenario.names
        order = checked_order(indices, names, f"the answer of the optimizer {label}")
        if isinstance(returned, InterruptedOrder):
            notice(INTERRUPTED)
            return Answer(order, interrupted=True, cut_short=True)
        return Answer(order)

    return answer


@contextmanager
def blaming_plugin(activity: str) -> Iterator[None]:
    """Report an exception in a plug-in's code with the line of theirs that raised it."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{activity}{_where(error)}: {error}") from error
    except (Exception, SystemExit) as error:
        detail = f": {shorten(' '.join(str(error).split()), 300)}" if str(error) else ""
        raise InputError(
            f"{activity} raised {type(error).__name__}{_where(error)}{detail}"
        ) from error


def _where(error: BaseException) -> str:
    ours = (str(Path(__file__).parents[1]), str(Path(importlib.__file__).parent), "<frozen")
    frames = traceback.extract_tb(error.__traceback__)
    theirs = [frame for frame in frames if not frame.filename.startswith(ours)]
    if not theirs:
        return ""
    # The last line in the plug-in's own file says more than one deep inside a library.
    last = [frame for frame in theirs if frame.filename == theirs[0].filename][-1]
    return f" at {Path(last.filename).name}, line {last.lineno}"


def _import_file(path: Path) -> ModuleType:
    module = ModuleType(f"cellsim_plugin_{path.stem}")
    module.__file__ = str(path.resolve())
    sys.modules[module.__name__] = module  # dataclasses and pickle look it up there
    # Compiled from source each time: cached bytecode can miss an edit made within the second.
    code = compile(path.read_bytes(), module.__file__, "exec", dont_inherit=True)
    with _importable(path.resolve().parent):
        exec(code, vars(module))
    return module


def _import_module(name: str) -> ModuleType:
    with _importable(Path.cwd()):
        return importlib.import_module(name)


@contextmanager
def _importable(folder: Path) -> Iterator[None]:
    sys.path.insert(0, str(folder))
    importlib.invalidate_caches()
    try:
        yield
    finally:
        with suppress(ValueError):
            sys.path.remove(str(folder))
