"""What a sample says about a mean or a chance."""

from dataclasses import dataclass
from functools import cached_property
from math import inf, nan, sqrt

import numpy as np

from cellsim.model.time.clock import Floats

DEFAULT_CONFIDENCE = 0.95
QUANTILES = (0.05, 0.25, 0.5, 0.75, 0.95, 0.99)


@dataclass(frozen=True, eq=False, repr=False)
class Estimate:
    """A figure over many replications, with Student's interval for its mean.

    Parameters
    ----------
    values
        The figure in each replication, in order.
    confidence
        The level of the interval.

    Examples
    --------
    >>> import numpy as np
    >>> cellsim.Estimate(np.array([9.0, 10.0, 11.0]))
    10.0 ± 2.5
    """

    values: Floats
    confidence: float = DEFAULT_CONFIDENCE

    def __repr__(self) -> str:
        return self.in_words()

    @cached_property
    def mean(self) -> float:
        """The mean of the values."""
        return float(self.values[0] if self._is_constant else self.values.mean())

    @cached_property
    def std(self) -> float:
        """The standard deviation from one replication to the next; NaN if there is only one."""
        if len(self.values) == 1:
            return nan
        return 0.0 if self._is_constant else float(self.values.std(ddof=1))

    @cached_property
    def _is_constant(self) -> bool:
        """Whether all values are equal. Then rounding in the sums must not invent a spread."""
        return bool(self.values.min() == self.values.max())

    @cached_property
    def margin(self) -> float:
        """Half the width of the confidence interval."""
        from scipy.special import stdtrit  # loads slowly

        count = len(self.values)
        if count == 1:
            return inf
        return float(stdtrit(count - 1, (1 + self.confidence) / 2)) * self.std / sqrt(count)

    @property
    def ci(self) -> tuple[float, float]:
        """The confidence interval of the mean."""
        return self.mean - self.margin, self.mean + self.margin

    @property
    def measurable(self) -> bool:
        """Whether the interval leaves out 0: for a difference, whether it is more than noise."""
        return abs(self.mean) > self.margin

    @cached_property
    def quantiles(self) -> dict[float, float]:
        """The values below which 5%, 25%, 50%, 75%, 95% and 99% of the replications lie."""
        values = self.values[:1] if self._is_constant else self.values
        return dict(zip(QUANTILES, np.quantile(values, QUANTILES).tolist(), strict=True))

    def minus(self, other: "Estimate") -> "Estimate":
        """The paired difference: replication by replication, so that what they share cancels."""
        # Rounding to ticks takes out the noise of the subtraction.
        return Estimate(np.round(self.values - other.values, 6), self.confidence)

    def in_words(self, scale: float = 1, signed: bool = False) -> str:
        """Such as ``41.2 ± 1.7``, with no more digits than the margin warrants."""
        mean = scale * self.mean
        margin = abs(scale) * self.margin
        sign = "+" if signed else ""
        if not 0 < margin < inf:
            return f"{mean:{sign}z,.6f}".rstrip("0").rstrip(".")
        decimals = min(6, max(0, 1 - int(np.floor(np.log10(margin)))))
        return f"{mean:{sign}z,.{decimals}f} ± {margin:,.{decimals}f}"


@dataclass(frozen=True, repr=False)
class Chance:
    """How often something happened: ``hits`` times in ``count`` replications."""

    hits: int
    count: int
    confidence: float

    def __repr__(self) -> str:
        return f"Chance(probability={self.probability}, ci={self.ci})"

    @property
    def probability(self) -> float:
        """The share of the replications in which it happened."""
        return self.hits / self.count

    @cached_property
    def ci(self) -> tuple[float, float]:
        """Wilson's confidence interval, which holds up near 0 and 1."""
        from scipy.stats import binomtest  # loads slowly

        low, high = binomtest(self.hits, self.count).proportion_ci(self.confidence, "wilson")
        return float(low), float(high)
