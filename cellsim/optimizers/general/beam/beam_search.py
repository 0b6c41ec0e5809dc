"""The searches that build sequences from the front: ever wider, near a good one, and among ties."""

from collections.abc import Callable
from functools import cached_property
from itertools import count
from math import inf

from cellsim.model.time.clock import Ints
from cellsim.optimizers.general.beam.branching import Branching
from cellsim.optimizers.general.beam.guides import Guide, SumGuide, TieGuide, guide_for
from cellsim.optimizers.general.beam.passes import Neighbourhood, Pass, Pool
from cellsim.optimizers.general.bounds import positions
from cellsim.optimizers.general.bounds.lagrangian import rented_time
from cellsim.optimizers.paper.exact_search import EXHAUSTED
from cellsim.optimizers.search.evaluator import Pricing
from cellsim.optimizers.search.incumbent import Incumbent, Search, Steps

RENTS = "the Lagrangian bound"
PROGRAM = "the linear program of positions"

# All the layers of a pass together, in 8-byte numbers.
_MOST_CELLS = 2**26
_NUMBERS_BESIDE_THE_STATE = 6
_FEW_JOBS = 9  # all of their sets fit into one small layer
_MOST_JOBS_FOR_RENTS = 400
_TUNING_ROUNDS = (50, 200)
_WIDTH_TO_TUNE_AGAIN = 200
_WIDTH_FOR_A_PROGRAM = 1_000
_MOST_JOBS_TO_EXHAUST = 400  # with more, the layers to come back to would fill the memory
_WIDTH_TO_JUDGE = 4_000
_SECONDS_FOR_A_PROGRAM = 2  # it cannot be stopped, and must load SciPy
_WORK_ON_A_TIE = 2 * 10**7  # about half a second


class Tree:
    """Shares one guide among all passes, so that its bounds are worked out once."""

    def __init__(self, incumbent: Incumbent[Pricing], time_left: Callable[[], float]) -> None:
        self.is_exhausted = False  # with many digits, that may still fall short of a proof
        self._time_left = time_left
        self._incumbent = incumbent
        self._jobs = len(incumbent.form)
        numbers = incumbent.form.stepper.state_size + _NUMBERS_BESIDE_THE_STATE + self._jobs // 64
        self._widest = max(1, _MOST_CELLS // (self._jobs * numbers))

    @cached_property
    def _guide(self) -> Guide:
        return guide_for(Branching(self._incumbent.form))

    def _pass(self, width: int, attempt: int, ceiling: float = inf) -> Pass:
        incumbent = self._incumbent
        self._guide.least = incumbent.lower_bound.value
        return Pass(
            self._guide, lambda: min(ceiling, incumbent.best.value), incumbent.offer, width, attempt
        )

    def _prove(self, one: Pass) -> Search:
        yield from one.run()
        self._incumbent.raise_bound(int(one.least) - self._guide.costs.noise, EXHAUSTED)

    def widening(self) -> Search:
        """Ever wider passes, and at last a thorough one, which ends in a proof."""
        if self._jobs > _FEW_JOBS:
            yield from self._beams()
        if self._jobs > _MOST_JOBS_TO_EXHAUST:
            return
        last = self._pass(self._widest, 0)
        last.thorough = True
        yield from self._prove(last)
        self.is_exhausted = True

    def _beams(self) -> Search:
        incumbent = self._incumbent
        guide = self._guide
        is_a_sum = isinstance(guide, SumGuide)
        wants_a_program = positions.applies(guide.scenario)
        tunings = list(_TUNING_ROUNDS) if is_a_sum and not wants_a_program else []
        if tunings and self._jobs > _MOST_JOBS_FOR_RENTS:
            if not isinstance(guide, SumGuide) or not guide.relaxations:
                return
            tunings = []
        first = 20 if is_a_sum else 1
        # For the makespan, a change of taste does as much as a wider beam.
        widens_slowly = not is_a_sum and self._jobs > 60
        growth = 1.5 if widens_slowly else 3
        for attempt in count():
            if (width := round(first * growth**attempt)) > self._widest:
                return
            if tunings and (not guide.rented_time or width > _WIDTH_TO_TUNE_AGAIN):
                yield from self.tune_rents(tunings.pop(0))
            if wants_a_program and width > _WIDTH_FOR_A_PROGRAM:
                wants_a_program = False
                if self._time_left() > _SECONDS_FOR_A_PROGRAM:
                    self.add_positions()
            beam = self._pass(width, attempt)
            yield from self._prove(beam)
            if is_a_sum and width > _WIDTH_TO_JUDGE and 2 * beam.full_layers < self._jobs:
                return  # a proof is within reach, and wider beams would only put it off
            gap = incumbent.best.value - incumbent.lower_bound.value
            if not is_a_sum and gap > 1 and width > 20:
                # A tight target guides a pass best, and if it is refuted the bound rises.
                target = incumbent.lower_bound.value + 1 + gap // 4
                yield from self._prove(self._pass(width, attempt + 1, target))

    def tune_rents(self, rounds: int) -> Search:
        """Give the guide the Lagrangian bound."""
        guide = self._guide
        tuned = yield from rented_time(guide.branching, self._incumbent.best.order, rounds)
        guide.rented_time = tuned
        least = max(each.at_the_start() for each in tuned)
        self._incumbent.raise_bound(int(guide.costs.rounded_up(least)), RENTS)

    def add_positions(self) -> None:
        """Give the guide the bound from the linear program."""
        guide = self._guide
        assert isinstance(guide, SumGuide)
        bound = positions.Positions(self._incumbent.form)
        guide.relaxations.append(bound)
        self._incumbent.raise_bound(int(guide.costs.rounded_up(bound.at_the_start())), PROGRAM)

    def near(self, order: Ints, reach: int, width: int, attempt: int) -> Steps[Ints]:
        """Return the best sequence that one pass finds near this one, and offer it."""
        found = Incumbent(self._incumbent.form, order, self._incumbent.lower_bound)
        within = Neighbourhood(order, reach)
        width = min(width, self._widest)
        one = Pass(
            self._guide, lambda: found.best.value, found.offer, width, attempt, within=within
        )
        yield from one.run()
        self._incumbent.offer(found.best.order)
        return found.best.order

    def from_a_pool(self, order: Ints, size: int, attempt: int) -> Search:
        """Build one sequence, each time with the best of the first open jobs in this order."""
        incumbent = self._incumbent
        self._guide.least = incumbent.lower_bound.value
        pool = Pool(order, size)
        yield from Pass(self._guide, lambda: inf, incumbent.offer, 1, attempt, within=pool).run()

    def break_the_tie(self, most_work: int = _WORK_ON_A_TIE) -> Search:
        """Look for a shorter makespan at the best value, for a fixed amount of work."""
        incumbent = self._incumbent
        guide = TieGuide(self._guide, incumbent.best.value)

        def makespan() -> int:
            return incumbent.best.tie_break // guide.costs.grain

        for attempt in count():
            one = Pass(
                guide, makespan, incumbent.offer, min(10 * 4**attempt, self._widest), attempt
            )
            one.thorough = self._jobs <= _FEW_JOBS
            if one.thorough:
                one.width = self._widest
            for cost in one.run():
                most_work -= cost
                yield cost
                if most_work < 0 and attempt and not one.thorough:
                    return
            if one.least >= makespan() or most_work < 0 or 3 * one.width > self._widest:
                return
