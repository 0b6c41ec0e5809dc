"""Work on a job, which pauses while its resource is down or under repair."""

from bisect import bisect_right
from collections.abc import Callable

import simpy
from simpy.events import ProcessGenerator

from cellsim.model.realization import Operation
from cellsim.simulation.recorder import Log

# Given a job, the event of the work on it, begun now, being done.
Work = Callable[[int], simpy.Event]


def work_for(
    env: simpy.Environment,
    operation: Operation,
    windows: list[list[int]],
    log_fail: Log,
    log_repaired: Log,
) -> Work:
    """A job that meets failures gets a process of its own; the others need only a timeout."""
    spend, failures = _outside(env, windows), operation.failures_by_position()
    work = operation.work.data  # a memoryview yields plain ints without keeping a million alive

    def with_failures(job: int) -> ProcessGenerator:
        done = 0
        for worked, repair in failures[job]:
            yield spend(worked - done)
            log_fail(job)
            yield spend(repair)
            log_repaired(job)
            done = worked
        yield spend(work[job] - done)

    return lambda job: env.process(with_failures(job)) if job in failures else spend(work[job])


def _outside(env: simpy.Environment, windows: list[list[int]]) -> Callable[[int], simpy.Event]:
    """A timeout that does not count the time inside the windows."""
    if not windows:
        return env.timeout
    ends = [end for _, end in windows]

    def spend(left: int) -> simpy.Event:
        now = moment = int(env.now)
        for index in range(bisect_right(ends, now), len(windows)):
            before_the_stop = max(0, windows[index][0] - moment)
            if left <= before_the_stop:
                break
            left, moment = left - before_the_stop, ends[index]
        return env.timeout(moment + left - now)

    return spend
