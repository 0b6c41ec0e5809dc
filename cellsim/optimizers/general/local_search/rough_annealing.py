"""Annealing on the rough model, for lots behind small buffers."""

import numpy as np

from cellsim.model.time.clock import Ints
from cellsim.optimizers.general.local_search.annealing import cost_of_holding_up
from cellsim.optimizers.general.local_search.move_screen import MoveScreen
from cellsim.optimizers.general.local_search.rough_model import RoughModel
from cellsim.optimizers.search.incumbent import Steps
from cellsim.optimizers.search.random_moves import exchanges_of_stretches, positions_after

_MOVES_KEPT = 2**15
_MOVES_SCREENED = 1536
_MOVES_PRICED = 32
_ROUNDS_A_JOB = 6
_HOTTEST = 0.1  # of what it costs to hold up the cell by a mean job
_COOLING = 0.08
# The fewer the jobs, the likelier a proof, and so the more a round charges for its turn.
_LEAST_COST = 500
_JOBS_AT_TWICE_THAT = 60


class RoughAnnealing:
    """Draws its moves from a fixed stock, and prices those that pass a screen."""

    def __init__(self, model: RoughModel, order: Ints, rng: "np.random.Generator") -> None:
        self._model = model
        self._rng = rng
        count = len(order)
        self._cuts = exchanges_of_stretches(count, _MOVES_KEPT, rng)
        self._cuts[:, 0] = 0  # the first move changes nothing
        blocks = np.array_split(self._cuts, 64, axis=1)
        self._positions = np.vstack(
            [positions_after(each, count).astype(np.uint8) for each in blocks]
        )
        mean_job = model.finishes(order[None])[0, -1] / count + 1
        self._screen = MoveScreen(model, self._cuts, mean_job)
        self._tolerances = rng.exponential(size=_MOVES_KEPT).astype(np.float32)

    def cool(self, order: Ints) -> Steps[Ints]:
        """Cool down once from a random temperature. Returns the best sequence on the way down."""
        model = self._model
        hottest = (
            _HOTTEST * cost_of_holding_up(model.evaluator, order) * self._rng.uniform(0.6, 1.2)
        )
        rounds = _ROUNDS_A_JOB * len(order)
        best = np.inf, order
        for turn, temperature in enumerate(np.geomspace(hottest, _COOLING * hottest, rounds)):
            value, next_order = self._round(order, np.float32(temperature))
            if turn > rounds // 2 and value < best[0]:
                best = value, order
            order = next_order
            yield round(_LEAST_COST * (1 + (_JOBS_AT_TWICE_THAT / len(order)) ** 3))
        return best[1]

    def _round(self, order: Ints, temperature: np.float32) -> tuple[float, Ints]:
        """The sequence's value, and the sequence after the moves that are accepted."""
        first, draw = self._rng.integers(1, _MOVES_KEPT - _MOVES_SCREENED, 2).tolist()
        allowed = temperature * self._tolerances[draw : draw + _MOVES_SCREENED]
        finishes = self._model.finishes(order[None])[0]
        guesses = self._screen.guesses(order, finishes, slice(first, first + _MOVES_SCREENED))
        likely = np.flatnonzero(guesses < allowed + temperature)[:_MOVES_PRICED]
        moves = np.append(0, first + likely)
        tried = order.take(self._positions[moves])
        values = self._model.values(tried)
        accepted = 1 + np.flatnonzero(values[1:] - values[0] < allowed[likely])
        return float(values[0]), _merged(order, tried[accepted], self._cuts[:, moves[accepted]])


def _merged(order: Ints, moved: Ints, cuts: Ints) -> Ints:
    """Make all the moves that keep clear of each other, the longest first."""
    order = order.copy()
    taken = 0  # a bit for each position
    for move in np.argsort(cuts[0] - cuts[-1], kind="stable").tolist():
        begin, _, _, end = cuts[:, move].tolist()
        with_a_margin = (4 << end) - (1 << begin)
        if not with_a_margin & taken:
            taken |= with_a_margin
            order[begin:end] = moved[move, begin:end]
    return order
