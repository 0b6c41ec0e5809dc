"""The sequencing problem with nothing left in it but two numbers a job.

With a = pa - t_rnd and b = pb - t_rnd, equation 20 is a constant plus the largest P[i] + Q[k] over
i <= k, where P sums a up to position i and Q sums b from position k on. That largest sum is the
sequence's value.
"""

from dataclasses import dataclass

import numpy as np

from cellsim.model.time.clock import Ints
from cellsim.model.time.times import Times
from cellsim.theory.kise import lemma1


@dataclass(frozen=True, eq=False)
class Reduced:
    """``a`` and ``b`` in units of their greatest common divisor, so that 1 is a real step."""

    a: Ints
    b: Ints
    step: int
    constant: int

    @classmethod
    def of(cls, times: Times) -> "Reduced":
        """Bring the paper's cell into the reduced form."""
        a = times.pa - times.t_rnd
        b = times.pb - times.t_rnd
        step = int(np.gcd(np.gcd.reduce(a), np.gcd.reduce(b))) or 1
        return cls(a // step, b // step, step, lemma1.agv_share(times))

    def __len__(self) -> int:
        return len(self.a)

    def value(self, order: Ints) -> int:
        """The largest P[i] + Q[k] of a sequence, which sets its makespan."""
        heads, tails = heads_and_tails(self.a[order], self.b[order])
        return int((np.maximum.accumulate(heads) + tails).max())

    def rank(self, order: Ints) -> tuple[int, int]:
        """A sequence's value. No sequence is better than another of the same value."""
        return self.value(order), 0

    def to_score(self, value: int) -> int:
        """The makespan that a value stands for."""
        return self.constant + self.step * value

    def from_ticks(self, makespan: int) -> int:
        """The least value whose makespan is at least this one."""
        return -((self.constant - makespan) // self.step)


def heads_and_tails(a: Ints, b: Ints) -> tuple[Ints, Ints]:
    """P and Q at each position of the jobs as listed."""
    return a.cumsum(), b[::-1].cumsum()[::-1]
