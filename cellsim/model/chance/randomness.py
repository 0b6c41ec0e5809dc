"""What makes one replication differ from the next: times that vary, and resources that fail."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from math import inf
from typing import Any

from cellsim.messages.errors import InputError, did_you_mean, shorten
from cellsim.model.limits import MAX_FAILURES, MAX_FAILURES_AT_ONCE, MAX_RANDOM_TIME, MAX_TIME
from cellsim.model.route import RESOURCE_OF
from cellsim.model.time.clock import TICKS_PER_UNIT
from cellsim.model.time.times import Times

# The largest cv of each. Past it the symmetric ones would give negative times.
DISTRIBUTIONS = {
    "lognormal": 3.0,
    "gamma": 3.0,
    "uniform": 3**-0.5,
    "triangular": 6**-0.5,
    "exponential": 1.0,
    "normal": 0.3,
}


class _LikeADict(Mapping[str, Any]):
    """Lets a frozen value stand for the dict that a user gave, and equal it."""

    def __getitem__(self, key: str) -> Any:
        return vars(self)[key]

    def __iter__(self) -> Iterator[str]:
        return iter(vars(self))

    def __len__(self) -> int:
        return len(vars(self))

    def __hash__(self) -> int:
        return hash(tuple(self.values()))


@dataclass(frozen=True, eq=False)
class Variation(_LikeADict):
    """Each time is multiplied by a factor of mean 1 and standard deviation ``cv``."""

    distribution: str
    cv: float


POISSON = Variation("exponential", 1)  # of the times between arrivals


@dataclass(frozen=True, eq=False)
class Failures(_LikeADict):
    """The mean working time between failures and the mean time to repair, in the user's unit."""

    mtbf: float
    mttr: float


@dataclass(frozen=True)
class Randomness:
    """The variation and the failures of each resource that has any. It is false if none has."""

    variation: Mapping[str, Variation]
    failures: Mapping[str, Failures]

    @classmethod
    def of(
        cls, variation: Mapping[str, Variation | None], failures: Mapping[str, Failures | None]
    ) -> "Randomness":
        """Keep the settings that have an effect."""
        return cls(
            {name: each for name, each in variation.items() if each and each.cv},
            {
                name: each
                for name, each in failures.items()
                if each and each.mttr and each.mtbf < inf
            },
        )

    def __bool__(self) -> bool:
        return bool(self.variation or self.failures)

    def affects(self, resource: str) -> bool:
        """Whether the resource's times differ from one replication to the next."""
        return resource in self.variation or resource in self.failures

    def expected_failures(self, times: Times) -> float:
        """The mean number of failures in a run."""
        return sum(
            float(work.sum()) / TICKS_PER_UNIT / failures.mtbf
            for operation, work in times.by_operation().items()
            if (failures := self.failures.get(RESOURCE_OF[operation]))
        )

    def check_fits(self, times: Times) -> None:
        """Refuse failures too frequent to simulate, and draws that could overflow the clock."""
        if not self:
            return
        mean_total = 0.0
        for operation, work in times.by_operation().items():
            resource = RESOURCE_OF[operation]
            failures = self.failures.get(resource, Failures(mtbf=inf, mttr=0))
            stretch = 1 + failures.mttr / failures.mtbf
            mean_total += stretch * float(work.sum()) / TICKS_PER_UNIT
            if work.max() / TICKS_PER_UNIT > MAX_FAILURES_AT_ONCE * failures.mtbf:
                raise InputError(
                    f"{resource.lower()}.failures.mtbf is {failures.mtbf:g}, so one job would meet "
                    f"more than {MAX_FAILURES_AT_ONCE:,} failures, the limit. Give mtbf in the "
                    "unit of the job times."
                )
        if self.expected_failures(times) > MAX_FAILURES:
            raise InputError(f"a run would have more than {MAX_FAILURES:,} failures, the limit.")
        if mean_total > MAX_RANDOM_TIME:
            raise InputError(
                f"the times and the mean repairs add up to {mean_total:.3g}, above the limit of "
                f"{MAX_RANDOM_TIME:.0e} for a random cell. Use a larger time unit."
            )


def checked_variation(given: object, label: str) -> Variation | None:
    """A user's ``distribution`` and ``cv``, or None if they ask for no variation."""
    if given in (None, "none", {}):
        return None
    from cellsim.model.chance.randomness_keys import VariationKeys, checked_keys

    if isinstance(given, Mapping) and given.get("distribution") == "exponential":
        given = {"cv": 1, **given}
    keys = checked_keys(given, VariationKeys, label, '{ distribution = "lognormal", cv = 0.2 }')
    name = keys.distribution
    if not isinstance(name, str) or name not in DISTRIBUTIONS:
        raise InputError(
            f"{label}.distribution cannot be {shorten(repr(name))}."
            f"{did_you_mean(str(name), DISTRIBUTIONS)} The choices are {', '.join(DISTRIBUTIONS)}."
        )
    if name == "exponential":
        if keys.cv != 1:
            raise InputError(
                f"{label}: an exponential time always has cv = 1. Leave cv out, or use gamma."
            )
        return Variation(name, 1)
    if keys.cv > (most := DISTRIBUTIONS[name]):
        remedy = "More would give negative times; use gamma."
        if keys.cv > max(DISTRIBUTIONS.values()):
            remedy = "Write 20% as 0.2."
        raise InputError(
            f"{label}.cv is {keys.cv:g}, but {name} takes at most {most:.3g}. {remedy}"
        )
    return Variation(name, keys.cv)


def checked_failures(given: object, label: str) -> Failures | None:
    """A user's ``mtbf`` and ``mttr``, or None if they ask for no failures."""
    if given in (None, "none", {}):
        return None
    from cellsim.model.chance.randomness_keys import FailureKeys, checked_keys

    keys = checked_keys(given, FailureKeys, label, "{ mtbf = 200, mttr = 15 }")
    if keys.mtbf == 0:
        raise InputError(f"{label}.mtbf must be above 0. For no failures write inf.")
    if keys.mttr > MAX_TIME or MAX_TIME < keys.mtbf < inf:
        raise InputError(f"{label} holds a time above the limit of {MAX_TIME:,}.")
    return Failures(keys.mtbf, keys.mttr)
