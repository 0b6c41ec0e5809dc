"""A progress bar for long work. It shows on a terminal or in a notebook, once the work drags on."""

import html
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from time import perf_counter

from cellsim.messages.watching import WATCHER

Report = Callable[[float, str], None]

_QUIET_SECONDS = 0.3
_SECONDS_BETWEEN_UPDATES = 0.2  # Jupyter drops a flood of messages
_bar_is_taken: ContextVar[bool] = ContextVar("bar_is_taken", default=False)


def never_show_progress() -> None:
    """Switch progress bars off in a worker, which shares the main process's terminal."""
    _bar_is_taken.set(True)


@contextmanager
def progress(title: str) -> Iterator[Report]:
    """Gives a function to call with the share that is done, and a few words on the state."""
    on_terminal = sys.stderr is not None and sys.stderr.isatty()
    bar = _terminal_bar if on_terminal else None
    if _is_in_a_notebook():
        bar = _notebook_bar
    on_progress, _, stop = WATCHER.get()
    if _bar_is_taken.get():
        bar = on_progress = None
    if on_progress:
        bar = None
    show_at = perf_counter() + _QUIET_SECONDS
    update: Report | None = None

    def report(share: float, state: str) -> None:
        nonlocal update
        if on_progress:
            on_progress(title, share, state)
        if stop and stop.is_set():
            stop.clear()
            raise KeyboardInterrupt
        if update is None and bar and perf_counter() >= show_at:
            update = stack.enter_context(bar(title))
        if update is not None:
            update(share, state)

    with ExitStack() as stack:
        stack.callback(_bar_is_taken.reset, _bar_is_taken.set(True))
        yield report


@contextmanager
def _terminal_bar(title: str) -> Iterator[Report]:
    from rich.console import Console  # loads slowly
    from rich.progress import BarColumn, Progress, TextColumn

    columns = title, BarColumn(24), TextColumn("{task.description}", markup=False)
    with Progress(*columns, console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task("", total=1)
        yield lambda share, state: bar.update(task, completed=share, description=state)


def _is_in_a_notebook() -> bool:
    ipython = sys.modules.get("IPython")
    return ipython is not None and hasattr(ipython.get_ipython(), "kernel")


@contextmanager
def _notebook_bar(title: str) -> Iterator[Report]:
    """A plain display, since rich would take a widget, which can stall a kernel."""
    handle = sys.modules["IPython"].display.display({"text/html": ""}, raw=True, display_id=True)
    update_at = 0.0

    def report(share: float, state: str) -> None:
        nonlocal update_at
        if perf_counter() >= update_at:
            words = html.escape(state.replace("Ctrl-C", "interrupting"))
            bar = f'{title} <progress value="{share:.3f}"></progress> {words}'
            handle.update({"text/html": bar}, raw=True)
            update_at = perf_counter() + _SECONDS_BETWEEN_UPDATES

    try:
        yield report
    finally:
        handle.update({"text/html": ""}, raw=True)
