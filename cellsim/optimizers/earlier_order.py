"""Among sequences that are equally good, one that stays near an earlier plan's."""

from collections.abc import Iterable, Sequence

import numpy as np

from cellsim.model.time.clock import Ints
from cellsim.optimizers.search import stopwatch
from cellsim.optimizers.search.evaluator import Evaluator, insertions

_SECONDS = 1.0
_MOST_MOVES_AT_ONCE = 128
_MOST_JOBS = 5_000  # to move or insert; more can only keep the earlier order whole


class EarlierOrder:
    """``old`` has the jobs that the earlier plan had too, in its order, and ``new`` the others."""

    def __init__(self, evaluator: Evaluator, names: Sequence[str], earlier: Iterable[str]) -> None:
        self._evaluator = evaluator
        index_of = {name: index for index, name in enumerate(names)}
        self.old = np.array(
            [index_of[name] for name in earlier if name in index_of], dtype=np.int64
        )
        self.new = np.delete(np.arange(len(names)), self.old)
        self._rank = np.full(len(names), len(names))
        self._rank[self.old] = np.arange(len(self.old))

    def with_the_new_jobs_last(self) -> Ints:
        """The earlier order, and then the others as they are listed."""
        return np.append(self.old, self.new)

    def with_the_new_jobs(self, seconds: float) -> Ints:
        """The earlier order, with each new job where it costs least, as far as there is time."""
        deadline = stopwatch.now() + min(seconds, _SECONDS)
        order = self.old
        for done, job in enumerate(self.new.tolist()):
            if stopwatch.now() > deadline or len(order) > _MOST_JOBS:
                return np.append(order, self.new[done:])
            order = np.insert(order, self._evaluator.best_of(insertions(order, job)), job)
        return order

    def nearest(self, found: Ints, kept: Ints) -> Ints:
        """A sequence that is as good as ``found``. ``kept`` has the old jobs in their order."""
        value = self._evaluator.rank(found)[0]
        refilled = found.copy()
        refilled[np.isin(found, self.old)] = self.old
        best = min(refilled, kept, key=self._evaluator.rank)
        if self._evaluator.rank(best)[0] <= value:
            return best
        deadline = stopwatch.now() + _SECONDS
        order = found
        begin = 0
        while begin < len(order) <= _MOST_JOBS and stopwatch.now() < deadline:
            order, begin = self._after_one_move(order, begin, value)
        return order

    def _after_one_move(self, order: Ints, begin: int, value: int) -> tuple[Ints, int]:
        """From ``begin`` on, find a place where the earlier plan's next job can come at no cost."""
        places = range(begin, min(len(order), begin + _MOST_MOVES_AT_ONCE))
        moves = {}
        for place in places:
            source = place + int(self._rank[order[place:]].argmin())
            if source > place and self._rank[order[place]] < len(order):
                moves[place] = np.insert(np.delete(order, source), place, order[source])
        if moves:
            values = self._evaluator.ranks(np.column_stack(list(moves.values())))[0]
            for (place, moved), estimate in zip(moves.items(), values, strict=True):
                if estimate <= value and self._evaluator.rank(moved)[0] <= value:
                    return moved, place + 1
        return order, places.stop
