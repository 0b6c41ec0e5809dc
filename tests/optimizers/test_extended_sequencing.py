"""Sequencing the cell as configured. Every proof is held against trying all orders."""

import random
from itertools import permutations

import numpy as np
import pytest
import reference
from cells import BY_HAND, random_cells, random_extended_cells, uniform_cell

import cellsim
from cellsim.model.time.clock import TICKS_PER_UNIT
from cellsim.optimizers.cp_sat import solve_with_cp_sat
from cellsim.optimizers.registry import BUILT_IN
from cellsim.optimizers.search.evaluator import Evaluator
from cellsim.theory.bounds.strongest import EXTENDED_BOUNDS, valid_bounds

NO_HURRY = 600
BUFFERLESS = {"ba": 0, "bb": 0, "dispatch": "reserved"}


def makespan(cell, equipment, order):
    return reference.extended(cell, order, **equipment)[-1]["F_b"]


def every_makespan(scenario):
    orders = np.array(list(permutations(range(len(scenario)))))
    return orders, Evaluator(scenario).all_finishes(orders.T)[-1]


def test_pricing_many_sequences_at_once_follows_the_rules():
    for cell, equipment in random_extended_cells(300, 1, 5):
        orders, makespans = every_makespan(cell.scenario(**equipment))
        for order, ticks in list(zip(orders, makespans, strict=True))[::7]:
            assert ticks == makespan(cell, equipment, order) * TICKS_PER_UNIT


@pytest.mark.slow
def test_no_bound_passes_the_optimum_and_each_is_sometimes_the_only_one_to_reach_it():
    sole_winners = set()
    for cell, equipment in random_extended_cells(4000, seed=1):
        scenario = cell.scenario(**equipment)
        best, bounds = (
            every_makespan(scenario)[1].min(),
            valid_bounds(scenario, EXTENDED_BOUNDS),
        )
        assert max(bound.score for bound in bounds) <= best, (cell, equipment)
        winners = {bound.reason for bound in bounds if bound.score == best}
        sole_winners.update(winners if len(winners) == 1 else [])
    assert sole_winners == {rule.reason for rule in EXTENDED_BOUNDS}


@pytest.mark.slow
@pytest.mark.parametrize("name", BUILT_IN)
def test_every_optimizer_tells_the_truth(name):
    exact = name in ("auto", "exact", "brute-force")
    for cell, equipment in random_extended_cells(300 if exact else 30, 1, 7, seed=3):
        scenario = cell.scenario(**equipment)
        solution, best = cellsim.solve(scenario, name), every_makespan(scenario)[1].min()
        assert solution.makespan == makespan(cell, equipment, solution.order)
        assert solution.bound.score <= best
        assert solution.optimal or not exact


@pytest.mark.slow
def test_ten_jobs_are_proved():
    for cell, equipment in random_extended_cells(2, 10, 10, seed=4):
        found, best = (
            cellsim.solve(cell.scenario(**equipment), n, time_limit=NO_HURRY)
            for n in ("auto", "brute-force")
        )
        assert (found.makespan, found.optimal) == (best.makespan, True)


@pytest.mark.slow
def test_gilmore_and_gomory_against_every_order():
    for cell in random_cells(2000, 1, 7, seed=5):
        scenario = cell.scenario(**BUFFERLESS)
        solution = cellsim.solve(scenario)
        assert (solution.makespan_ticks, solution.optimal) == (
            every_makespan(scenario)[1].min(),
            True,
        )


def test_gilmore_and_gomory_prove_500_jobs():
    cell = uniform_cell(500)
    solution = cellsim.solve(cell.scenario(**BUFFERLESS), time_limit=NO_HURRY)
    assert solution.proof == "Gilmore and Gomory's algorithm"
    assert solution.makespan == makespan(cell, BUFFERLESS, solution.order)


@pytest.mark.slow
def test_against_cp_sat():
    rng = random.Random(0)
    for cell, equipment in random_extended_cells(40, 6, 7, seed=6):
        equipment = {key: value for key, value in equipment.items() if "down" not in key}
        problem = cellsim.Problem(cell.scenario(**equipment), NO_HURRY, rng.randrange(9))
        order, proved = solve_with_cp_sat(problem)
        assert (makespan(cell, equipment, order), proved) == (
            cellsim.solve(problem.scenario).makespan,
            True,
        )


@pytest.mark.slow
def test_cp_sat_keeps_to_the_places_in_bb():
    # Only where the best order for an unlimited Bb is a poor one would a missing limit show.
    equipment = {"ba": 0, "bb": 1, "dispatch": "reserved"}
    telling = 0
    for cell in random_cells(300, 5, 6, seed=7):
        scenario = cell.scenario(**equipment)
        makespans = every_makespan(scenario)[1]
        unlimited = every_makespan(scenario.replace(bb=None))[1]
        if makespans[unlimited == unlimited.min()].min() > makespans.min():
            found = cellsim.solve(scenario, "cp-sat", time_limit=NO_HURRY)
            assert found.makespan_ticks == makespans.min(), cell
            telling += 1
    assert telling


@pytest.mark.parametrize("places", [0, 1, 2])
def test_fifty_uniform_jobs_are_proved(places):
    cell = cellsim.generate("uniform", 50).replace(ba=places, bb=places)
    assert cellsim.solve(cell, time_limit=60).optimal


def test_a_plugin_sees_the_whole_cell():
    seen = []

    def spy(problem):
        seen.extend([problem.ba, problem.bb, problem.agv_count, problem.dispatch, problem.downtime])
        seen.append(problem.makespan([0, 1, 2]))
        return range(3)

    result = BY_HAND.run(spy, ba=0, agv_count=2, mb_downtime=[[4, 30.5]])
    assert seen == [0, None, 2, "eager", {"ma": [], "agv": [], "mb": [[4, 30.5]]}, 40.5]
    assert result.makespan == 40.5


def test_the_papers_results_are_not_claimed_beyond_its_cell():
    cell = cellsim.load("case-iii").replace(bb=0)
    assert cellsim.solve(cell).solvable_cases == ()
    assert "Corollary" not in str(cellsim.run(cell))
    for claim in (cellsim.to_flow_shop, lambda cell: cellsim.dominates(cell, "A", "B")):
        with pytest.raises(cellsim.InputError, match="does not allow for finite buffers"):
            claim(cell)
