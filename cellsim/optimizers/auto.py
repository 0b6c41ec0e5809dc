"""The default optimizer, and the two searches inside it as optimizers of their own."""

from collections.abc import Callable

from cellsim.optimizers.extended import solving as extended
from cellsim.optimizers.problem import Answer, Problem
from cellsim.optimizers.search import solving as papers

_Method = Callable[[Problem], Answer]


def _by_cell(in_papers: _Method, in_extended: _Method) -> _Method:
    def method(problem: Problem) -> Answer:
        return (in_papers if problem.scenario.equipment.is_papers else in_extended)(problem)

    return method


auto = _by_cell(papers.auto, extended.auto)
exact = _by_cell(papers.exact, extended.exact)
iterated_greedy = _by_cell(papers.heuristic, extended.heuristic)
