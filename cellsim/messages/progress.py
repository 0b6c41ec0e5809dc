"""A progress bar for long work. It shows only on a terminal, and only once the work drags on."""

import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from time import perf_counter

Report = Callable[[float, str], None]

_QUIET_SECONDS = 0.3
_bar_is_taken: ContextVar[bool] = ContextVar("bar_is_taken", default=False)


def never_show_progress() -> None:
    """Switch progress bars off in a worker, which shares the main process's terminal."""
    _bar_is_taken.set(True)


@contextmanager
def progress(title: str) -> Iterator[Report]:
    """Gives a function to call with the share that is done, and a few words on the state."""
    on_terminal = sys.stderr is not None and sys.stderr.isatty() and not _bar_is_taken.get()
    show_at = perf_counter() + _QUIET_SECONDS
    update: Report | None = None

    def report(share: float, state: str) -> None:
        nonlocal update
        if update is None and on_terminal and perf_counter() >= show_at:
            update = stack.enter_context(_bar(title))
        if update is not None:
            update(share, state)

    with ExitStack() as stack:
        stack.callback(_bar_is_taken.reset, _bar_is_taken.set(True))
        yield report


@contextmanager
def _bar(title: str) -> Iterator[Report]:
    from rich.console import Console  # loads slowly
    from rich.progress import BarColumn, Progress, TextColumn

    columns = title, BarColumn(24), TextColumn("{task.description}", markup=False)
    with Progress(*columns, console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task("", total=1)
        yield lambda share, state: bar.update(task, completed=share, description=state)
