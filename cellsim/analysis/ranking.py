"""Everything known about a comparison: several sequences of one scenario, from best to worst."""

from dataclasses import dataclass
from typing import Generic, TypeVar

from cellsim.analysis.sample import Sample
from cellsim.model.results.solution import SolutionRecord

_Solution = TypeVar("_Solution", bound=SolutionRecord, covariant=True)
_Sample = TypeVar("_Sample", bound=Sample, covariant=True)


@dataclass(frozen=True, repr=False)
class Ranking(Generic[_Solution, _Sample]):
    """Only a random scenario has replications.

    ``values`` says for each solution what it comes to by every objective that applies, by name and
    on nominal times.
    """

    solutions: tuple[_Solution, ...]
    replications: tuple[_Sample, ...] = ()
    values: tuple[dict[str, float], ...] = ()

    @property
    def best(self) -> _Solution:
        """The solution with the least (mean) objective; of equals, the shorter or the first."""
        return self.solutions[0]
