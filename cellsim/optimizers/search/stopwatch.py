"""The clock that time limits go by. It stands still while the compiled search is got ready."""

from collections.abc import Iterator
from contextlib import contextmanager
from time import perf_counter

_stops: list[float] = []


def now() -> float:
    """Seconds since some fixed instant, without those in which the clock stood still."""
    return perf_counter() - sum(_stops)


@contextmanager
def stopped() -> Iterator[None]:
    """Charge what happens in this block to no time limit."""
    started = now()
    try:
        yield
    finally:
        _stops.append(max(0, now() - started))
