"""Lets a program follow cellsim's work, hear its notices, and stop it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from threading import Event
from typing import NamedTuple


class Watcher(NamedTuple):
    """Whoever is following the work in this thread."""

    on_progress: Callable[[str, float, str], None] | None = None
    on_notice: Callable[[str], None] | None = None
    stop: Event | None = None


WATCHER: ContextVar[Watcher] = ContextVar("watcher", default=Watcher())  # noqa: B039  # it is frozen


@contextmanager
def watching(
    on_progress: Callable[[str, float, str], None] | None = None,
    on_notice: Callable[[str], None] | None = None,
    stop: Event | None = None,
) -> Iterator[None]:
    """Follow the work that this thread does in a ``with`` block. Other threads are not affected.

    Parameters
    ----------
    on_progress
        Is called during long work with its title, the share that is done, and a few words.
    on_notice
        Gets each notice, in place of the ``cellsim`` logger.
    stop
        A ``threading.Event``. Setting it acts like Ctrl-C, and clears it: a search gives its best
        sequence so far, and work that has no result yet raises ``KeyboardInterrupt``.

    Returns
    -------
    context manager
        For the ``with`` statement.

    Examples
    --------
    >>> notices = []
    >>> with cellsim.watching(on_notice=notices.append):
    ...     _ = cellsim.run("gearbox", seed=1, replication=2)
    >>> len(notices)
    1
    """
    token = WATCHER.set(Watcher(on_progress, on_notice, stop))
    try:
        yield
    finally:
        WATCHER.reset(token)
