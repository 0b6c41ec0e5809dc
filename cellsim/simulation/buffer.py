"""Ba and Bb, and the racks of the two stations: where jobs wait between processes."""

from collections import deque

import simpy

from cellsim.simulation.recorder import Log


class Buffer:
    """An unlimited first-in, first-out queue that one process takes jobs from.

    ``simpy.Store`` would do, but it spends two events on every job even when nobody waits, and
    slows down as its queue grows.
    """

    def __init__(self, env: simpy.Environment, log_entry: Log | None = None) -> None:
        self.jobs: deque[int] = deque()
        self._env = env
        self._log_entry = log_entry
        self._arrival: simpy.Event | None = None

    def put(self, job: int) -> None:
        """Add a job, and wake the process that waits for one."""
        if self._log_entry is not None:
            self._log_entry(job)
        self.jobs.append(job)
        if self._arrival is not None:
            self._arrival.succeed()
            self._arrival = None

    def arrival(self) -> simpy.Event:
        """The event of the next ``put``."""
        self._arrival = self._env.event()
        return self._arrival
