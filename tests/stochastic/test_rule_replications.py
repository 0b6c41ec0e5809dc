"""Replications under a built-in rule, against a SimPy run of each."""

import random

import pytest
from cells import random_variation
from exhaustive import books_with_objectives

import cellsim
from cellsim.experiments.dispatched import DispatchedReplicator
from cellsim.model.dispatch import RULES
from cellsim.stochastic.dispatching import RuleReplicator


@pytest.mark.slow
@pytest.mark.parametrize("rule", RULES)
def test_every_figure_of_every_replication_is_simpys(rule):
    rng = random.Random(rule)
    for book in books_with_objectives(40, fewest_jobs=2, most_jobs=7, seed=len(rule)):
        jobs = len(book["pa"])
        book["release"] = [rng.randint(1, 1 + sum(book["pa"])) for _ in range(jobs)]
        book["due"] = [rng.randint(1, 40) for _ in range(jobs)]
        solution = cellsim.solve(cellsim.Scenario(**book, **random_variation(rng)), rule=rule)
        at_once = RuleReplicator(solution.scenario, solution.order, solution.rule, seed=4)
        figures = at_once.measure(range(3, 7))
        for name, in_simpy in DispatchedReplicator(solution, 4, 1).measure(range(3, 7)).items():
            assert figures[name] == pytest.approx(in_simpy, rel=1e-12, abs=1e-12), (name, book)
