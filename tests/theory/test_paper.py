"""The rest of the paper: the reduction, Fact 2, and Corollaries 1 and 2."""

from dataclasses import replace
from itertools import combinations, combinations_with_replacement, permutations, product

import numpy as np
import pytest
import reference
from cells import BY_HAND, cells, random_cells
from hypothesis import given

import cellsim


def as_lists(cell):
    return cell.pa.tolist(), cell.pb.tolist(), cell.t_ab, cell.t_ba


def puzzles(count, largest):
    for numbers in combinations_with_replacement(range(1, largest + 1), count):
        if sum(numbers) % 2 == 0 and 2 * max(numbers) < sum(numbers):
            yield numbers


def is_half(numbers, chosen):
    return 2 * len(set(chosen)) == len(numbers) and 2 * sum(numbers[i] for i in chosen) == sum(
        numbers
    )


@pytest.mark.slow
def test_lemma_2_both_ways():
    answers = set()
    for numbers in [*puzzles(4, 7), *puzzles(6, 5)]:
        cell, everyone = cellsim.reduction_cell(numbers), range(len(numbers))
        target = len(cell) * (sum(numbers) // 2 + 1) + 1
        halves = [c for c in combinations(everyone, len(numbers) // 2) if is_half(numbers, c)]
        found = cellsim.reduction_subset(cellsim.solve(cell))
        assert found in halves if halves else found is None
        for half in halves:
            rest = [i + 1 for i in everyone if i not in half]
            order = [0, *(i + 1 for i in half), len(cell) - 2, *rest, len(cell) - 1]
            assert reference.makespan(*as_lists(cell), order) == target
        answers.add(bool(halves))
    assert answers == {True, False}


@pytest.mark.parametrize("numbers", [(1, 1, 1, 1), (1, 2, 2, 3), (2, 2, 2, 4), (1, 1, 4, 4)])
def test_facts_1_3_and_4_over_every_sequence(numbers):
    cell = cellsim.reduction_cell(numbers)
    solution, times = cellsim.solve(cell), as_lists(cell)
    makespans = {order: reference.makespan(*times, order) for order in permutations(range(7))}
    best, target = min(makespans.values()), 7 * (sum(numbers) // 2 + 1) + 1
    assert best >= target
    with_fixed_ends = {o: m for o, m in makespans.items() if (o[0], o[-1]) == (0, 6)}
    assert min(with_fixed_ends.values()) == best
    assert all(order[3] == 5 for order, makespan in with_fixed_ends.items() if makespan == target)
    for order in (order for order, makespan in makespans.items() if makespan == target):
        assert is_half(numbers, cellsim.reduction_subset(replace(solution, order=np.array(order))))


def test_a_poor_sequence_or_another_cell_settles_nothing():
    with pytest.raises(cellsim.InputError, match="settles nothing"):
        cellsim.reduction_subset(cellsim.solve("partition", "given"))
    with pytest.raises(cellsim.InputError, match="not a solution of a cell made by"):
        cellsim.reduction_subset(cellsim.solve("partition", t_ba=2))
    assert cellsim.reduction_subset(cellsim.solve("partition")) in [(0, 1, 5), (2, 3, 4)]


@given(cells())
def test_fact_2_a_dominating_job_never_loses_by_going_first(cell):
    scenario, jobs = cell.scenario(), range(len(cell.pa))
    for early, late in combinations(jobs, 2):
        dominates = cellsim.dominates(scenario, f"J{late + 1}", f"J{early + 1}")
        assert dominates == (cell.pa[late] <= cell.pa[early] and cell.pb[late] >= cell.pb[early])
        swapped = [{early: late, late: early}.get(job, job) for job in jobs]
        assert not dominates or reference.makespan(*cell, swapped) <= reference.makespan(*cell)


def shop_makespan(shop, orders):
    """A flow shop in which each machine has an order of its own."""
    ready = [0] * len(shop)
    for machine, order in enumerate(orders):
        free = 0
        for job in order:
            ready[job] = free = max(free, ready[job]) + shop[job][machine]
    return max(ready)


@pytest.mark.slow
@given(cells())
def test_equation_30_the_flow_shop_takes_one_return_longer(cell):
    shop = cellsim.to_flow_shop(cell.scenario())
    assert shop_makespan(shop, [range(len(shop))] * 3) == cell.run().makespan + cell.t_ba
    assert as_lists(cellsim.from_flow_shop(shop, cell.t_ba)) == tuple(cell)


def test_corollary_1_the_reduction_is_a_flow_shop_too():
    for numbers, has_split in (((1, 2, 2, 3), True), ((2, 2, 2, 4), False)):
        shop = cellsim.to_flow_shop(cellsim.reduction_cell(numbers))
        best = min(shop_makespan(shop, [order] * 3) for order in permutations(range(7)))
        assert (best == 7 * (sum(numbers) // 2 + 1) + 2) == has_split


def with_overtaking(cell, on_ma, on_agv, on_mb):
    ready, free = {}, 0
    for job in on_ma:
        ready[job] = free = free + cell.pa[job]
    back = free = 0
    for job in on_agv:
        ready[job] = max(back, ready[job]) + cell.t_ab
        back = ready[job] + cell.t_ba
    for job in on_mb:
        free = max(free, ready[job]) + cell.pb[job]
    return free


@pytest.mark.slow
def test_corollary_2_overtaking_never_helps():
    for cell in [*random_cells(200, 2, 3), *random_cells(25, 4, 4)]:
        orders = product(permutations(range(len(cell.pa))), repeat=3)
        best = min(with_overtaking(cell, *three) for three in orders)
        assert best == cellsim.solve(cell.scenario()).makespan


@pytest.mark.parametrize(
    ("function", "arguments", "message"),
    [
        (cellsim.reduction_cell, [[1, 2, 3]], "even count"),
        (cellsim.reduction_cell, [[1, 2, 2, 2]], "add up to 7, which is odd"),
        (cellsim.reduction_cell, [[1, 1, 1, 3]], "below half the sum"),
        (cellsim.reduction_cell, [[0, 2.5]], "whole and above 0"),
        (cellsim.from_flow_shop, [[(1, 2, 3), (1, 4, 3)]], "job number 2 takes 4 on the middle"),
        (cellsim.from_flow_shop, [[(1, 2)]], "has 2 times"),
        (cellsim.from_flow_shop, [[(1, 2, 3)], 5], "more than the middle"),
        (cellsim.dominates, [BY_HAND.scenario(), "J1", "X"], "no job 'X'"),
    ],
)
def test_bad_input(function, arguments, message):
    with pytest.raises(cellsim.InputError, match=message):
        function(*arguments)
