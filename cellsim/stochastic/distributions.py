"""Turns uniform numbers into factors of mean 1, through each distribution's quantiles.

A higher number always gives a higher factor, so a job that is slow in some replication is slow
there under every distribution and every cv.
"""

from functools import lru_cache
from typing import Any

import numpy as np

from cellsim.model.chance.randomness import Variation
from cellsim.model.time.clock import Floats

MAX_FACTOR = 1_000  # keeps a replication inside the 64-bit clock
_STEPS = 2**13
_STEPS_IN_A_TAIL = 8


def quantiles(variation: Variation, shares: Floats) -> Floats:
    """The factors below which these shares of all factors lie."""
    from scipy.special import gammaincinv, ndtr, ndtri  # loads slowly

    cv = variation.cv
    found: Any
    match variation.distribution:
        case "lognormal":
            variance = np.log1p(cv**2)
            found = np.exp(np.sqrt(variance) * ndtri(shares) - variance / 2)
        case "gamma" | "exponential" if cv > 1e-6:
            found = gammaincinv(cv**-2, shares) * cv**2
        case "uniform":
            found = 1 + 3**0.5 * cv * (2 * shares - 1)
        case "triangular":
            inwards = np.sqrt(2 * np.minimum(shares, 1 - shares))
            found = 1 + 6**0.5 * cv * np.sign(shares - 0.5) * (1 - inwards)
        case _:  # a gamma that narrow is normal too
            # Cut off at 0 and at 2, so that it stays positive and keeps its mean.
            cut = ndtr(-1 / cv)
            found = 1 + cv * ndtri(cut + shares * (1 - 2 * cut))
    capped: Floats = np.clip(found, 0, MAX_FACTOR)
    return capped


def factors(variation: Variation, uniforms: Floats) -> Floats:
    """``quantiles``, interpolated in a table except in the tails, which is far quicker."""
    intercepts, slopes = _table(variation)
    steps = (uniforms * _STEPS).astype(np.intp)
    found: Floats = slopes.take(steps)
    found *= uniforms
    found += intercepts.take(steps)
    in_tails = np.isnan(found).ravel().nonzero()[0]
    found.ravel()[in_tails] = quantiles(variation, uniforms.ravel()[in_tails])
    return found


@lru_cache(maxsize=64)
def _table(variation: Variation) -> tuple[Floats, Floats]:
    shares = np.arange(_STEPS_IN_A_TAIL, _STEPS - _STEPS_IN_A_TAIL + 1) / _STEPS
    heights = quantiles(variation, shares)
    slopes = np.diff(heights) * _STEPS
    intercepts = heights[:-1] - slopes * shares[:-1]
    intercepts, slopes = np.pad(
        [intercepts, slopes], [(0, 0), (_STEPS_IN_A_TAIL,) * 2], constant_values=np.nan
    )
    return intercepts, slopes
