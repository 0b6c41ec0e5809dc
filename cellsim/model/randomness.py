"""What makes one day differ from the next: times that vary, and resources that fail."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from math import inf
from typing import Any

import numpy as np

from cellsim.messages.errors import InputError, did_you_mean, shorten
from cellsim.model.clock import TICKS_PER_UNIT
from cellsim.model.limits import MAX_FAILURES, MAX_FAILURES_AT_ONCE, MAX_RANDOM_TIME, MAX_TIME
from cellsim.model.times import RESOURCE_OF, RESOURCES, Times

# The largest cv of each. Past it the symmetric ones would give negative times.
DISTRIBUTIONS = {
    "lognormal": 3.0,
    "gamma": 3.0,
    "uniform": 3**-0.5,
    "triangular": 6**-0.5,
    "exponential": 1.0,
    "normal": 0.3,
}

Keys = Mapping[str, Any] | None


@dataclass(frozen=True)
class Variation:
    """Each time is multiplied by a factor of mean 1 and standard deviation ``cv``."""

    distribution: str
    cv: float


@dataclass(frozen=True)
class Failures:
    """The mean working time between failures and the mean time to repair, in the user's unit."""

    mtbf: float
    mttr: float


@dataclass(frozen=True)
class Randomness:
    """Both by resource, as the user stated them. It is false if nothing is left to chance."""

    variation: Mapping[str, Variation]
    failures: Mapping[str, Failures]

    @classmethod
    def checked(cls, **settings: Keys) -> "Randomness":
        """From a user's values, named like ``ma_variation``."""

        def stated(kind: str) -> list[tuple[str, object, str]]:
            given = {name: settings.get(f"{name.lower()}_{kind}") for name in RESOURCES}
            return [
                (name, keys, f"{name.lower()}.{kind}")
                for name, keys in given.items()
                if keys is not None and keys not in ("none", {})
            ]

        return cls(
            {name: _variation(keys, label) for name, keys, label in stated("variation")},
            {name: _failures(keys, label) for name, keys, label in stated("failures")},
        )

    def settings(self) -> dict[str, Any]:
        """The arguments of ``checked`` that give this randomness."""
        kinds: dict[str, Mapping[str, Any]] = vars(self)
        return {
            f"{name.lower()}_{kind}": asdict(stated[name]) if name in stated else None
            for kind, stated in kinds.items()
            for name in RESOURCES
        }

    def __bool__(self) -> bool:
        return any(map(self.affects, RESOURCES))

    def variation_of(self, resource: str) -> Variation | None:
        """The resource's variation, if it has any effect."""
        variation = self.variation.get(resource)
        return variation if variation and variation.cv else None

    def failures_of(self, resource: str) -> Failures | None:
        """The resource's failures, if they have any effect."""
        failures = self.failures.get(resource)
        return failures if failures and failures.mttr and failures.mtbf < inf else None

    def affects(self, resource: str) -> bool:
        """Whether the resource's times differ from day to day."""
        return bool(self.variation_of(resource) or self.failures_of(resource))

    def expected_failures(self, times: Times) -> float:
        """The mean number of failures in a run."""
        return sum(
            float(work.sum()) / TICKS_PER_UNIT / failures.mtbf
            for operation, work in times.by_operation().items()
            if (failures := self.failures_of(RESOURCE_OF[operation]))
        )

    def check_fits(self, times: Times) -> None:
        """Refuse failures too frequent to simulate, and days that could overflow the clock."""
        mean_total = 0.0
        for operation, work in times.by_operation().items():
            failures = self.failures_of(resource := RESOURCE_OF[operation])
            stretch = 1 + failures.mttr / failures.mtbf if failures else 1
            mean_total += stretch * float(work.sum()) / TICKS_PER_UNIT
            if failures and work.max() / TICKS_PER_UNIT > MAX_FAILURES_AT_ONCE * failures.mtbf:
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


def _variation(given: object, label: str) -> Variation:
    keys = _table(given, label, ("distribution", "cv"), '{ distribution = "lognormal", cv = 0.2 }')
    name = keys.get("distribution", "lognormal")
    if not isinstance(name, str) or name not in DISTRIBUTIONS:
        raise InputError(
            f"{label}.distribution cannot be {shorten(repr(name))}."
            f"{did_you_mean(str(name), DISTRIBUTIONS)} The choices are {', '.join(DISTRIBUTIONS)}."
        )
    if name == "exponential":
        if _number({"cv": 1, **keys}, "cv", label) != 1:
            raise InputError(
                f"{label}: an exponential time always has cv = 1. Leave cv out, or use gamma."
            )
        return Variation(name, 1)
    cv, most = _number(keys, "cv", label), DISTRIBUTIONS[name]
    if cv > most:
        remedy = "Write 20% as 0.2." if cv > 3 else "More would give negative times; use gamma."
        raise InputError(f"{label}.cv is {cv:g}, but {name} takes at most {most:.3g}. {remedy}")
    return Variation(name, cv)


def _failures(given: object, label: str) -> Failures:
    keys = _table(given, label, ("mtbf", "mttr"), "{ mtbf = 200, mttr = 15 }")
    mtbf, mttr = _number(keys, "mtbf", label), _number(keys, "mttr", label)
    if mtbf == 0:
        raise InputError(f"{label}.mtbf must be above 0. For no failures write inf.")
    if mttr > MAX_TIME or MAX_TIME < mtbf < inf:
        raise InputError(f"{label} holds a time above the limit of {MAX_TIME:,}.")
    return Failures(mtbf, mttr)


def _table(given: object, label: str, known: tuple[str, ...], example: str) -> Mapping[str, Any]:
    if not isinstance(given, Mapping):
        raise InputError(f"{label} is written {example}, not {shorten(repr(given))}.")
    for key in given:
        if key not in known:
            raise InputError(
                f"{label}: unknown key {shorten(repr(key))}.{did_you_mean(str(key), known)} "
                f"The keys here are {', '.join(known)}."
            )
    return given


def _number(keys: Mapping[str, Any], key: str, label: str) -> float:
    if key not in keys:
        raise InputError(f"{label}: the key '{key}' is missing.")
    value: Any = inf if keys[key] == "inf" else keys[key]
    if isinstance(value, bool) or not isinstance(value, int | float | np.number) or not value >= 0:
        raise InputError(
            f"{label}.{key} must be a number of 0 or more, not {shorten(repr(value))}."
        )
    return min(value, 10**18) if type(value) is int else float(value)
