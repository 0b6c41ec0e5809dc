"""Ba and Bb, and the racks of the two stations: where jobs wait between processes."""

from collections import deque
from collections.abc import Callable
from sys import maxsize

import simpy

from cellsim.simulation.recorder import Log


class Buffer:
    """A first-in, first-out queue with any number of places, none included.

    A job that finds no place is on offer all the same, from the machine or vehicle that holds it.
    ``simpy.Store`` cannot have zero places, spends two events on every job even when nobody waits,
    and slows down as its queue grows.
    """

    def __init__(
        self, env: simpy.Environment, log_entry: Log | None = None, places: int | None = None
    ) -> None:
        self.jobs: deque[int] = deque()
        self._env, self._log_entry = env, log_entry
        self._places = maxsize if places is None else places
        self._takers: deque[simpy.Event] = deque()
        self._blocked: deque[tuple[int, simpy.Event]] = deque()
        # take() removes the first job. Without a limit nobody is ever blocked.
        self.take: Callable[[], int] = self.jobs.popleft if places is None else self._take_and_free

    def put(self, job: int) -> simpy.Event | None:
        """Offer a job. With no place for it, its holder must wait for the returned event."""
        self.jobs.append(job)
        if self._takers:
            self._takers.popleft().succeed()
        if len(self.jobs) > self._places:
            self._blocked.append((job, self._env.event()))
            return self._blocked[-1][1]
        if self._log_entry is not None:
            self._log_entry(job)
        return None

    def _take_and_free(self) -> int:
        if self._blocked:
            job, release = self._blocked.popleft()
            if self._log_entry is not None:
                self._log_entry(job)
            release.succeed()
        return self.jobs.popleft()

    def arrival(self) -> simpy.Event:
        """The event of a coming ``put``."""
        self._takers.append(self._env.event())
        return self._takers[-1]
