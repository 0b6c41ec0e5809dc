"""Random times. Each draw is a function of the seed, the replication, a part's name and a purpose.

So no draw depends on a sequence, a worker or another draw. NumPy's generators give one stream at a
time, and every part needs several; the SplitMix64 generator of Steele, Lea and Flood (2014) can
jump to any place in any stream by plain array arithmetic.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from hashlib import blake2b

import numpy as np
from numpy.typing import NDArray

from cellsim.model.chance.randomness import Randomness
from cellsim.model.chance.realization import Realization, Work
from cellsim.model.route import RESOURCE_OF
from cellsim.model.scenario import Scenario
from cellsim.model.time.clock import TICKS_PER_UNIT, Floats, Ints
from cellsim.model.time.times import Times
from cellsim.stochastic.distributions import factors

Bits = NDArray[np.uint64]
# Some parts: the same in each replication, or a table with a column for each replication.
Rows = slice | Ints

_STRIDE = np.uint64(0x9E3779B97F4A7C15)


@dataclass(frozen=True, eq=False)
class Draws:
    """The draws of parts in some order. Arrays have a row a part and a column a replication."""

    times: Times
    keys: Bits
    randomness: Randomness
    seed: int

    @classmethod
    def of(cls, scenario: Scenario, parts: Ints, seed: int) -> "Draws":
        """The draws of a scenario's parts in this order."""
        keys = _hashed(scenario.book.part_labels)[parts]
        return cls(scenario.times.parts.in_order(parts), keys, scenario.randomness, seed)

    @cached_property
    def _nominal(self) -> dict[str, Ints]:
        return self.times.by_operation()

    def work(self, operation: str, rows: Rows, replications: Ints) -> Ints:
        """The working times, without repairs."""
        nominal = self._nominal[operation][rows]
        if nominal.ndim == 1:  # in a flow, each replication has its own products
            nominal = nominal[:, None]
        variation = self.randomness.variation.get(RESOURCE_OF[operation])
        if variation is None:
            return np.broadcast_to(nominal, (len(nominal), len(replications)))
        work = factors(variation, _uniforms(self._bits(f"{operation} time", rows, replications)))
        work *= nominal.astype(np.float64)
        ticks: Ints = np.rint(work, out=work).astype(np.int64)
        return ticks

    def failures(
        self, operation: str, rows: Rows, replications: Ints, work: Ints
    ) -> Iterator[tuple[Ints, Ints, Ints]]:
        """The first failure of each piece of work that meets one, then the second, and so on.

        Each round has indices into the flattened ``work``, the work done until then, and the
        repair times. An exponential time has no memory, so every piece may start afresh.
        """
        failures = self.randomness.failures.get(RESOURCE_OF[operation])
        if failures is None:
            return
        streams = self._bits(f"{operation} failures", rows, replications).ravel()
        hit = np.arange(work.size)
        whole = work.ravel()
        worked = _exponential(streams, failures.mtbf)
        while len(early := np.flatnonzero(worked < whole)):
            hit = hit[early]
            whole = whole[early]
            worked = worked[early]
            streams = streams[early] + _STRIDE
            yield hit, worked, _exponential(mixed(streams.copy()), failures.mttr)
            streams += _STRIDE
            worked = worked + _exponential(mixed(streams.copy()), failures.mtbf)

    def durations(self, operation: str, rows: Rows, replications: Ints) -> tuple[Ints, Ints]:
        """The working times without their repairs, and with them."""
        durations = work = self.work(operation, rows, replications)
        for hit, _, repairs in self.failures(operation, rows, replications, work):
            if durations is work:
                durations = work.copy()
            durations.ravel()[hit] += repairs
        return work, durations

    def realization(self, replication: int) -> Realization:
        """Everything that one replication draws."""
        column = np.array([replication])
        work = {}
        for operation in RESOURCE_OF:
            times = self.work(operation, slice(None), column)
            rounds = self.failures(operation, slice(None), column, times)
            failures = np.hstack([np.empty((3, 0), np.int64), *rounds])
            work[operation] = Work(times[:, 0], *failures)
        return Realization(work, self.seed, replication)

    def _bits(self, purpose: str, rows: Rows, replications: Ints) -> Bits:
        keys = self.keys[rows]
        return _bits(keys.reshape(len(keys), -1), self.seed, purpose, replications)


def realization(scenario: Scenario, seed: int, replication: int) -> Realization:
    """Everything that one replication of a scenario draws."""
    return Draws.of(scenario, np.arange(scenario.book.part_count), seed).realization(replication)


def uniforms_for(numbers: Ints, seed: int, purpose: str, replications: Ints) -> Floats:
    """A draw between 0 and 1 for each of some numbered things, with a column a replication."""
    return _uniforms(_bits(numbers.astype(np.uint64), seed, purpose, replications))


def _bits(keys: Bits, seed: int, purpose: str, replications: Ints) -> Bits:
    streams = mixed(keys ^ _key_of(seed, purpose))
    return mixed(streams + replications.astype(np.uint64) * _STRIDE)


def mixed(states: Bits) -> Bits:
    """SplitMix64's output for each state. It overwrites its argument."""
    shifted = states >> np.uint64(30)
    states ^= shifted
    states *= np.uint64(0xBF58476D1CE4E5B9)
    states ^= np.right_shift(states, np.uint64(27), out=shifted)
    states *= np.uint64(0x94D049BB133111EB)
    states ^= np.right_shift(states, np.uint64(31), out=shifted)
    return states


@lru_cache
def _key_of(seed: int, purpose: str) -> Bits:
    return _hashed([f"{seed} {purpose}"])


def _hashed(texts: Sequence[str]) -> Bits:
    digests = b"".join(blake2b(text.encode(), digest_size=8).digest() for text in texts)
    return np.frombuffer(digests, dtype="<u8")


def _uniforms(bits: Bits) -> Floats:
    """Turn random bits into numbers strictly between 0 and 1."""
    odd = bits >> np.uint64(11)
    odd |= np.uint64(1)
    uniforms = odd.view(np.int64).astype(np.float64)
    uniforms *= 2.0**-53
    return uniforms


def _exponential(bits: Bits, mean: float) -> Ints:
    """Exponential times of at least a tick, so that a failure never ties with its repair."""
    ticks = np.rint(np.log(_uniforms(bits)) * (-mean * TICKS_PER_UNIT)).astype(np.int64)
    return np.maximum(ticks, 1)
