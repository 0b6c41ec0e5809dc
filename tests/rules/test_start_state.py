"""Every interpreter and search goes on from a start state as if the jobs before had been run."""

from itertools import permutations

import numpy as np
import pytest
from cells import random_books
from ortools.sat.python import cp_model

import cellsim
from cellsim.model.start_state import StartState
from cellsim.optimizers.cp_sat_model import PositionalModel
from cellsim.optimizers.general.beam.branching import Branching
from cellsim.optimizers.search.evaluator import Evaluator
from cellsim.rules.growing_run import GrowingRun
from cellsim.rules.one_run import Recurrences

ALWAYS_UP = {f"{name}_downtime": () for name in ("ma", "agv", "mb")}


class SecondHalf:
    """A SimPy run in the listed order, and its scenario with the state after the first two jobs."""

    def __init__(self, book):
        self.run = cellsim.run(cellsim.Scenario(**book), "given")
        self.scenario = self.run.scenario
        self.first = int(self.scenario.book.first_part[2])
        instants = Recurrences(self.scenario).rules
        ticks = {name: self.run.timeline.at[name].tolist() for name in instants}
        earlier = {name: each[: self.first] for name, each in ticks.items()}
        tooling = dict.fromkeys(("ma_set_up_for", "mb_set_up_for"), self.scenario.book.families[1])
        self.scenario = self.scenario.replace(**tooling).starting_from(StartState(earlier))
        self.expected = {name: each[self.first :] for name, each in ticks.items()}
        self.order = np.arange(2, len(self.scenario))
        self.finishes = self.run.jobs.finish[2:].tolist()
        self.durations = {name: each[self.first :] for name, each in self.run.durations.items()}


def halves(count, **more):
    return [SecondHalf(book | more) for book in random_books(count, 3, 5, seed=1)]


@pytest.mark.slow
def test_one_run_and_many_runs():
    for half in halves(60):
        found = Recurrences(half.scenario).instants(half.durations)
        assert {name: each.tolist() for name, each in found.items()} == half.expected
        evaluator = Evaluator(half.scenario)
        assert evaluator.finishes(half.order).tolist() == half.finishes
        assert evaluator.all_finishes(half.order[:, None])[:, 0].tolist() == half.finishes


def test_an_endless_run():
    for half in halves(30, release=None, **ALWAYS_UP):
        run = GrowingRun(half.scenario, list(half.durations))
        for durations in zip(*half.durations.values(), strict=True):
            run.add([*durations, 0], release=0)
        assert run.take(len(half.expected["F_b"]))["F_b"].tolist() == half.expected["F_b"]


def test_the_beam_search():
    for half in halves(30):
        branching = Branching(Evaluator(half.scenario))
        children = branching.children(branching.root(), lambda is_open: is_open)
        for job, finish in zip(children.jobs, branching.makespans(children), strict=True):
            assert job != 2 or finish == half.finishes[0]


def test_cp_sat():
    for half in halves(6, quantity=None, **ALWAYS_UP):
        model = cp_model.CpModel()
        model.minimize(PositionalModel(model, half.scenario).makespan)
        solver = cp_model.CpSolver()
        assert solver.solve(model) == cp_model.OPTIMAL
        orders = np.array(list(permutations(range(len(half.scenario))))).T
        assert solver.objective_value == Evaluator(half.scenario).ranks(orders)[0].min()
