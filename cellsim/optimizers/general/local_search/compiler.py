"""Compiles the local search with Numba. Without Numba, the same functions run as plain Python."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from hashlib import blake2b
from pathlib import Path
from typing import Any, TypeVar

from cellsim.messages.errors import notice

_Function = TypeVar("_Function", bound=Callable[..., Any])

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
    sources = b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py")))
    function.__qualname__ += f"_{blake2b(sources, digest_size=4).hexdigest()}"
    compiled: _Function
    try:
        compiled = numba.njit(cache=True, **_OPTIONS)(function)
    except RuntimeError:  # neither the installation nor the user's own cache can be written to
        compiled = numba.njit(**_OPTIONS)(function)
    return compiled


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
