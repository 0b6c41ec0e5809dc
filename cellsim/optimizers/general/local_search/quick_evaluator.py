"""Gives an evaluator the compiled rules. Numba is loaded only then."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from cellsim.model.scenario import Scenario
from cellsim.optimizers.general.parameters import ANNEALING
from cellsim.optimizers.search import stopwatch
from cellsim.optimizers.search.evaluator import Evaluator

if TYPE_CHECKING:
    from cellsim.optimizers.general.local_search.walker import Walker


def load_walkers(evaluator: Evaluator, seeds: Sequence[int]) -> list["Walker"]:
    """A walker for each seed, of which the first then times the evaluator's sequences.

    Without compiled code there is one walker, and the evaluator stays as it is.
    """
    with stopwatch.stopped():
        from cellsim.optimizers.general.local_search import tables, walker

        walker.get_ready()
    cell = tables.tables_of(evaluator.job_stepper)
    if not walker.IS_COMPILED:
        return [walker.Walker(evaluator.scenario, cell, seeds[0])]
    walkers = [walker.Walker(evaluator.scenario, cell, seed) for seed in seeds]
    evaluator.compiled_finishes = walkers[0].finishes
    return walkers


def quick_evaluator(scenario: Scenario) -> Evaluator:
    """It uses the compiled rules where NumPy would have to time large lots part by part."""
    evaluator = Evaluator(scenario)
    has_large_lots = scenario.book.part_count - len(scenario) > ANNEALING.most_parts_without_numba
    if has_large_lots and not evaluator.job_stepper.skips_through_lots:
        load_walkers(evaluator, seeds=[0])
    return evaluator
