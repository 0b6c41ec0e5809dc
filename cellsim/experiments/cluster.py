"""A Dask cluster as an executor."""

import logging
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future
from contextlib import contextmanager, suppress
from functools import partial
from importlib.metadata import version
from threading import Thread
from time import perf_counter
from typing import Any

from cellsim.messages.errors import InputError, shorten

SECONDS_TO_CONNECT = 5.0
SECONDS_WITHOUT_WORKERS = 15.0


@contextmanager
def connected(address: str) -> Iterator[tuple[Executor, int, Callable[[], None]]]:
    """The executor, how many tasks keep it busy, and a check that raises once it is lost."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            'a cluster needs Dask. In the folder of cellsim, run: pip install ".[cluster]"'
        ) from None
    if not address.strip():
        # Dask would take that as a wish for a new cluster on this machine.
        raise InputError("the cluster's address is empty. Write it like tcp://HOST:8786.")
    with _dask_kept_quiet():
        try:
            connect = partial(Client, address, timeout=SECONDS_TO_CONNECT, set_as_default=False)
            client = _within(1.5 * SECONDS_TO_CONNECT, connect)
        except Exception as error:
            cause = shorten(str(error), 120) or "no reply"
            raise InputError(
                f"no Dask scheduler answers at {shorten(address, 80)} ({cause}). Start one with "
                "'dask scheduler', and give the address that it prints."
            ) from None
        try:
            threads = _checked_threads(client, address)
            yield client.get_executor(pure=False), max(16, 4 * threads), _watch(client)
        finally:
            with suppress(Exception):
                client.close(timeout=2)


def _within(seconds: float, connect: Callable[[], Any]) -> Any:
    """Connect or give up. Dask's own timeout misses a port that accepts and then stays silent."""
    outcome: Future[Any] = Future()

    def attempt() -> None:
        try:
            outcome.set_result(connect())
        except Exception as error:
            outcome.set_exception(error)

    Thread(target=attempt, daemon=True).start()
    return outcome.result(seconds)


def _checked_threads(client: Any, address: str) -> int:
    try:
        client.wait_for_workers(1, timeout=SECONDS_WITHOUT_WORKERS)
    except TimeoutError:
        raise InputError(
            f"the cluster at {address} has no workers. Start one with 'dask worker {address}'."
        ) from None
    ours = version("cellsim")
    for worker, theirs in client.run(version, "cellsim", on_error="return").items():
        # A connection that broke is a worker lost, which the scheduler copes with.
        if theirs != ours and not isinstance(theirs, OSError):
            has = f"cellsim {theirs}" if isinstance(theirs, str) else "no cellsim"
            raise InputError(f"the worker {worker} has {has}. Install cellsim {ours} there.")
    return int(sum(client.nthreads().values()))


def _watch(client: Any) -> Callable[[], None]:
    """Make a check that raises once the cluster is lost. Dask itself would wait for ever."""
    last_seen = perf_counter()

    def check() -> None:
        nonlocal last_seen
        if client.status != "running":
            raise ConnectionError("the scheduler is gone")
        if perf_counter() - last_seen < SECONDS_WITHOUT_WORKERS / 10:
            return
        if client.sync(client.scheduler.ncores, callback_timeout=SECONDS_WITHOUT_WORKERS):
            last_seen = perf_counter()
        elif perf_counter() - last_seen > SECONDS_WITHOUT_WORKERS:
            raise ConnectionError("the cluster has no workers left")

    return check


@contextmanager
def _dask_kept_quiet() -> Iterator[None]:
    """Silence Dask, which logs a lost connection with tracebacks where one line will do."""
    logger = logging.getLogger("distributed")
    level = logger.level
    logger.setLevel(logging.CRITICAL + 1)
    try:
        yield
    finally:
        logger.setLevel(level)
