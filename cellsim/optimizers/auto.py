"""The default optimizer, and the two searches inside it as optimizers of their own."""

from cellsim.model.objectives import MAKESPAN
from cellsim.optimizers.general import general_search
from cellsim.optimizers.paper import paper_search
from cellsim.optimizers.problem import Answer, Problem


def auto(problem: Problem) -> Answer:
    """A solvable case if one holds; otherwise the exact search and the heuristics in turns."""
    search = paper_search.auto if _is_papers(problem) else general_search.auto
    return search(problem)


def exact(problem: Problem) -> Answer:
    """The exact search alone."""
    search = paper_search.exact if _is_papers(problem) else general_search.exact
    return search(problem)


def iterated_greedy(problem: Problem) -> Answer:
    """The heuristic alone."""
    search = paper_search.heuristic if _is_papers(problem) else general_search.heuristic
    return search(problem)


def _is_papers(problem: Problem) -> bool:
    scenario = problem.scenario
    return scenario.goal is MAKESPAN and scenario.uses_only(paper_search.VALID_FOR)
