"""Compiles the local search with Numba. Without Numba, the same functions run as plain Python."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from hashlib import blake2b
from pathlib import Path
from typing import Any, TypeVar, cast

from cellsim.messages.errors import notice

_Function = TypeVar("_Function", bound=Callable[..., Any])
_PACKAGE = Path(__file__).parents[3]

numba: Any
try:
    import numba
    import numba.core.event

    WHY_NOT_COMPILED = "NUMBA_DISABLE_JIT is set" if numba.config.DISABLE_JIT else ""
except Exception as error:  # a blocked or mismatched library can raise nearly anything
    WHY_NOT_COMPILED = f"Numba cannot be loaded ({' '.join(str(error).split())[:100]})"

# These functions allocate nothing. Counting references to their arrays would take most of the time.
_OPTIONS = {"nogil": True, "_nrt": False, "error_model": "numpy"}


def inner(function: _Function) -> _Function:
    """Mark a function that only compiled ones call."""
    if WHY_NOT_COMPILED:
        return function
    options = {"forceinline": True, "no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    compiled: _Function = numba.njit(**_OPTIONS, **options)(function)
    return compiled


def entry_point(function: _Function) -> _Function:
    """Mark a function that Python calls. Its machine code is kept on disk for the next run."""
    if WHY_NOT_COMPILED:
        return function
    # Numba notices a change only in the function's own file, but goes by its name too.
    function.__qualname__ += f"_{_digest_of_the_sources()}"
    return cast(_Function, _KeptOnDisk(function))


def _digest_of_the_sources() -> str:
    """It covers this folder and all that it imports, since constants are compiled in too."""
    own = sorted(Path(__file__).parent.glob("*.py"))
    text = "".join(path.read_text(encoding="utf-8") for path in own)
    modules = sorted(set(re.findall(r"(?m)^from cellsim\.(\S+) import", text)))
    imported = [_PACKAGE / f"{module.replace('.', '/')}.py" for module in modules]
    sources = b"".join(path.read_bytes() for path in [*own, *imported] if path.is_file())
    return blake2b(sources, digest_size=4).hexdigest()


class _KeptOnDisk:
    """A compiled function that works whatever is wrong with its cache."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._uncached = numba.njit(**_OPTIONS)(function)
        try:
            self._compiled = numba.njit(cache=True, **_OPTIONS)(function)
        except RuntimeError:  # neither the installation nor the user's own cache can be written to
            self._compiled = self._uncached

    @property
    def signatures(self) -> list[Any]:
        """The types of arguments for which it has machine code."""
        return list(self._compiled.signatures)

    def __call__(self, *arguments: Any) -> Any:
        if not self.signatures:
            self._prepare(tuple(map(numba.typeof, arguments)))
        return self._compiled(*arguments)

    def _prepare(self, signature: tuple[Any, ...]) -> None:
        if self._loads_or_compiles(signature):
            return
        with suppress(OSError):
            self._compiled.recompile()  # it empties the cache, which is damaged
        if not self._loads_or_compiles(signature):
            self._compiled = self._uncached

    def _loads_or_compiles(self, signature: tuple[Any, ...]) -> bool:
        try:
            self._compiled.compile(signature)
        except Exception as error:  # a file that is cut short can raise nearly anything
            if self.signatures:
                cause = getattr(error, "strerror", error)
                notice(f"the compiled search could not be kept for next time: {cause}.")
        return bool(self.signatures)


@contextmanager
def with_a_notice() -> Iterator[None]:
    """Tell the user if something is compiled within this block, or cannot be."""
    if WHY_NOT_COMPILED:
        notice(f"{WHY_NOT_COMPILED}, so the search is far slower, and its plans may be worse.")
        yield
        return

    class Announcer(numba.core.event.Listener):  # type: ignore[misc]
        has_spoken = False

        def on_start(self, _: object) -> None:
            if not self.has_spoken:
                notice("compiling the search. That takes some seconds, and is kept for next time.")
            self.has_spoken = True

        def on_end(self, _: object) -> None:
            pass

    with numba.core.event.install_listener("numba:compile", Announcer()):
        yield
