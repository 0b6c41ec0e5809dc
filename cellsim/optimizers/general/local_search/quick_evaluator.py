"""An evaluator for those who try many sequences of a book outside a search."""

from cellsim.model.scenario import Scenario
from cellsim.optimizers.general.parameters import ANNEALING
from cellsim.optimizers.search import stopwatch
from cellsim.optimizers.search.evaluator import Evaluator


def quick_evaluator(scenario: Scenario) -> Evaluator:
    """It uses the compiled rules where NumPy would have to time large lots part by part."""
    evaluator = Evaluator(scenario)
    has_large_lots = scenario.book.part_count - len(scenario) > ANNEALING.most_parts_without_numba
    if not has_large_lots or evaluator.job_stepper.skips_through_lots:
        return evaluator
    with stopwatch.stopped():
        from cellsim.optimizers.general.local_search import tables, walker

        walker.get_ready()
    if walker.IS_COMPILED:
        cell = tables.tables_of(evaluator.job_stepper)
        evaluator.compiled_finishes = walker.Walker(scenario, cell, seed=0).finishes
    return evaluator
