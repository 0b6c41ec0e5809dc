"""Things of which the cell has only so many, such as pallets or places that can be booked."""

import simpy


class Tokens:
    """A ``simpy.Container`` that may begin below 0, since a running cell can be over its limit."""

    def __init__(self, env: simpy.Environment, free: float) -> None:
        self.free = simpy.Container(env, init=max(free, 0))
        self.over_the_limit = max(-free, 0)

    def take(self) -> simpy.Event:
        """Wait until one is free."""
        return self.free.get(1)

    def give_back(self) -> None:
        """Free one, unless too many are still in use."""
        if self.over_the_limit:
            self.over_the_limit -= 1
        else:
            self.free.put(1)
