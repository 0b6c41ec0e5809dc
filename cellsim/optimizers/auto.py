"""The default optimizer, and the two searches inside it as optimizers of their own."""

from collections.abc import Callable

from cellsim.optimizers.extended import extended_search
from cellsim.optimizers.paper import paper_search
from cellsim.optimizers.problem import Answer, Problem

_Method = Callable[[Problem], Answer]


def _by_cell(in_papers: _Method, in_extended: _Method) -> _Method:
    def method(problem: Problem) -> Answer:
        return (in_papers if problem.scenario.equipment.is_papers else in_extended)(problem)

    return method


auto = _by_cell(paper_search.auto, extended_search.auto)
exact = _by_cell(paper_search.exact, extended_search.exact)
iterated_greedy = _by_cell(paper_search.heuristic, extended_search.heuristic)
