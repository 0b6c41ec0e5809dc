"""Iterative beam search: passes of growing width, until one is wide enough to be a proof.

A pass builds sequences from the front, one job at a time. After each job it keeps only so many
partial sequences as its width allows, namely those with the lowest beam score (Ow and Morton,
1988). It also drops those that a bound or another partial sequence shows to be of no use, as
dynamic programming does. A pass that drops nothing else has proved its best sequence optimal.
"""

from collections.abc import Callable, Iterator
from functools import cached_property
from itertools import count, takewhile
from math import inf

from cellsim.optimizers.general import validity
from cellsim.optimizers.general.beam.branching import Branching
from cellsim.optimizers.general.beam.guides import Guide, SumGuide, TieGuide, guide_for
from cellsim.optimizers.general.beam.passes import BeamPass
from cellsim.optimizers.general.bounds import positions
from cellsim.optimizers.general.bounds.lagrangian import lagrangian_bounds
from cellsim.optimizers.general.parameters import BEAM, BOUNDS
from cellsim.optimizers.paper.exact_search import EXHAUSTED
from cellsim.optimizers.search.evaluator import Evaluator
from cellsim.optimizers.search.incumbent import Incumbent, Search

LAGRANGIAN = "the Lagrangian bound"
PROGRAM = "the linear program of positions"

_NUMBERS_BESIDE_THE_STATE = 6  # that a layer keeps for each partial sequence


class BeamSearch:
    """Shares one guide among all passes, so that its bounds are worked out once."""

    def __init__(self, incumbent: Incumbent[Evaluator], time_left: Callable[[], float]) -> None:
        self.is_exhausted = False  # with many digits, that may still fall short of a proof
        self._time_left = time_left
        self._incumbent = incumbent
        self._jobs = len(incumbent.form)
        numbers = incumbent.form.stepper.state_size + _NUMBERS_BESIDE_THE_STATE + self._jobs // 64
        self._widest = max(1, BEAM.most_cells // (self._jobs * numbers))

    @cached_property
    def _guide(self) -> Guide:
        return guide_for(Branching(self._incumbent.form))

    def _pass(self, width: int, attempt: int, ceiling: float = inf) -> BeamPass:
        incumbent = self._incumbent
        self._guide.least = incumbent.lower_bound.value
        return BeamPass(
            self._guide, lambda: min(ceiling, incumbent.best.value), incumbent.offer, width, attempt
        )

    def _prove(self, one: BeamPass) -> Search:
        yield from one.run()
        self._incumbent.raise_bound(int(one.least) - self._guide.costs.noise, EXHAUSTED)

    def widening(self) -> Search:
        """Ever wider passes, and at last an exhaustive one, which ends in a proof."""
        if self._jobs > BEAM.few_jobs:
            guide = self._guide
            is_for_a_sum = isinstance(guide, SumGuide)
            yield from self._passes_for_a_sum() if is_for_a_sum else self._passes_for_a_maximum()
        if self._jobs > BEAM.most_jobs_to_exhaust:
            return
        last = self._pass(self._widest, 0)
        last.thorough = True
        yield from self._prove(last)
        self.is_exhausted = True

    def _widths(self, first: int, growth: float) -> Iterator[int]:
        widths = (round(first * growth**attempt) for attempt in count())
        return takewhile(lambda width: width <= self._widest, widths)

    def _passes_for_a_maximum(self) -> Search:
        incumbent = self._incumbent
        growth = BEAM.slow_growth if self._jobs > BEAM.most_jobs_for_quick_growth else BEAM.growth
        for attempt, width in enumerate(self._widths(1, growth)):
            yield from self._prove(self._pass(width, attempt))
            gap = incumbent.best.value - incumbent.lower_bound.value
            if gap > 1 and width > BEAM.width_for_a_target:
                # A tight target guides a pass best, and if it is refuted the bound rises.
                target = incumbent.lower_bound.value + 1 + gap // 4
                yield from self._prove(self._pass(width, attempt + 1, target))

    def _passes_for_a_sum(self) -> Search:
        """The dearer bounds come in as the passes grow wide enough to pay for them."""
        guide = self._guide
        wants_a_program = positions.applies(guide.scenario)
        tunings = [] if wants_a_program else self._tunings()
        if not tunings and not guide.relaxations:
            return  # with no bound, a pass has nothing to go by
        for attempt, width in enumerate(self._widths(BEAM.first_width_for_a_sum, BEAM.growth)):
            if tunings and (not guide.lagrangian or width > BOUNDS.width_to_tune_again):
                yield from self._add_the_lagrangian_bound(tunings.pop(0))
            if wants_a_program and width > BOUNDS.width_for_a_program:
                wants_a_program = False
                self._add_the_program()
            beam = self._pass(width, attempt)
            yield from self._prove(beam)
            if width > BEAM.width_to_expect_a_proof and 2 * beam.full_layers < self._jobs:
                return

    def _tunings(self) -> list[int]:
        is_worth_it = self._jobs <= BOUNDS.most_jobs_for_multipliers
        is_valid = self._guide.may_use(validity.LAGRANGIAN)
        return list(BOUNDS.tuning_rounds) if is_worth_it and is_valid else []

    def _add_the_lagrangian_bound(self, rounds: int) -> Search:
        guide = self._guide
        tuned = yield from lagrangian_bounds(guide.branching, self._incumbent.best.order, rounds)
        guide.lagrangian = tuned
        least = max(each.at_the_start() for each in tuned)
        self._incumbent.raise_bound(int(guide.costs.rounded_up(least)), LAGRANGIAN)

    def _add_the_program(self) -> None:
        if self._time_left() <= BOUNDS.seconds_for_a_program:
            return
        guide = self._guide
        bound = positions.PositionalBound(self._incumbent.form)
        guide.relaxations.append(bound)
        self._incumbent.raise_bound(int(guide.costs.rounded_up(bound.at_the_start())), PROGRAM)

    def break_the_tie(self) -> Search:
        """Look for a shorter makespan at the best value, for a fixed amount of work."""
        incumbent = self._incumbent
        guide = TieGuide(self._guide, incumbent.best.value)
        is_exhaustive = self._jobs <= BEAM.few_jobs
        work_left = BEAM.work_on_a_tie

        def makespan() -> int:
            return incumbent.best.tie_break // guide.costs.time_step

        for attempt in count():
            width = self._widest if is_exhaustive else min(10 * 4**attempt, self._widest)
            one = BeamPass(guide, makespan, incumbent.offer, width, attempt, is_exhaustive)
            for cost in one.run():
                work_left -= cost
                yield cost
                if work_left < 0 and attempt and not is_exhaustive:
                    return
            if one.least >= makespan() or work_left < 0 or 3 * width > self._widest:
                return
