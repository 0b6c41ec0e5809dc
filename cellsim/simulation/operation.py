"""Work on a part, which pauses while its resource is down or under repair."""

from bisect import bisect_right

import simpy
from simpy.events import ProcessGenerator

from cellsim.model.chance.realization import Work
from cellsim.model.time.clock import Ints
from cellsim.simulation.clock import ExactEnvironment
from cellsim.simulation.part import Part
from cellsim.simulation.recorder import Note


class Operation:
    """The processing on one machine, or the trip in one direction. Its times are in ticks.

    Its failures are drawn before the run, by working time, so that a part meets the same ones in
    any sequence. That is why they need no SimPy interrupts.
    """

    def __init__(self, env: ExactEnvironment, work: Work, downtime: Ints) -> None:
        self.env = env
        self.times = work.times.data  # a memoryview, which gives plain integers
        self.failures = work.failures_by_part()
        self.goes_down: list[int] = downtime[:, 0].tolist()
        self.comes_up: list[int] = downtime[:, 1].tolist()

    def perform(self, part: Part, log: Note) -> simpy.Event:
        """Begin the work now. The event happens when it is done."""
        if part.index in self.failures:
            return self.env.process(self._with_failures(part, log))
        if self.comes_up:
            return self.spend(self.times[part.index])
        return simpy.Timeout(self.env, self.times[part.index])

    def _with_failures(self, part: Part, log: Note) -> ProcessGenerator:
        done = 0
        for worked, repair in self.failures[part.index]:
            yield self.spend(worked - done)
            log("fail", part)
            yield self.spend(repair)
            log("repaired", part)
            done = worked
        yield self.spend(self.times[part.index] - done)

    def spend(self, work: int) -> simpy.Event:
        """A timeout that does not count the downtime on its way."""
        now = resumed = self.env.ticks
        for window in range(bisect_right(self.comes_up, resumed), len(self.comes_up)):
            until_the_stop = max(0, self.goes_down[window] - resumed)
            if work <= until_the_stop:
                break
            work -= until_the_stop
            resumed = self.comes_up[window]
        return simpy.Timeout(self.env, resumed + work - now)
