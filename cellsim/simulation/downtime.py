"""Work that pauses while its resource is down."""

from bisect import bisect_right
from collections.abc import Callable

import simpy

from cellsim.model.equipment import Windows

Work = Callable[[int], simpy.Event]


def work_around(env: simpy.Environment, windows: Windows) -> Work:
    """A function that gives the event of so much work, begun now, being done."""
    if not windows:
        return env.timeout
    ends = [end for _, end in windows]

    def work(left: int) -> simpy.Event:
        # One timeout for the whole job keeps vehicles that arrive together in their order.
        now = moment = int(env.now)
        for index in range(bisect_right(ends, now), len(windows)):
            before_the_stop = max(0, windows[index][0] - moment)
            if left <= before_the_stop:
                break
            left, moment = left - before_the_stop, ends[index]
        return env.timeout(moment + left - now)

    return work
