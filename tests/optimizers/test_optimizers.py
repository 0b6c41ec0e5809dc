import pytest
import reference
from cells import Cell, cells, random_cells, uniform_cell
from hypothesis import given

import cellsim
from cellsim.optimizers.registry import BUILT_IN

FOUR_JOBS = Cell([5, 1, 9, 3], [2, 6, 7, 8], 2, 2).scenario()


@pytest.mark.slow
@pytest.mark.parametrize("name", BUILT_IN)
def test_every_optimizer_tells_the_truth(name):
    for cell in random_cells(150):
        solution, best = cellsim.solve(cell.scenario(), name), reference.optimum(*cell)
        assert sorted(solution.order) == list(range(len(cell.pa)))
        assert solution.makespan == reference.makespan(*cell, solution.order)
        assert solution.lower_bound <= best
        assert solution.makespan == best or not solution.optimal


@pytest.mark.slow
@pytest.mark.parametrize("name", ["auto", "exact", "brute-force"])
def test_the_exact_optimizers_match_exhaustive_search(name):
    for cell in [*random_cells(300, seed=1), *random_cells(6, 8, 8)]:
        solution = cellsim.solve(cell.scenario(), name)
        assert solution.optimal
        assert solution.makespan == reference.optimum(*cell)


@pytest.mark.parametrize(
    ("name", "order"),
    [
        ("given", [0, 1, 2, 3]),
        ("johnson", [1, 3, 2, 0]),
        ("spt", [0, 1, 3, 2]),
        ("lpt", [2, 3, 0, 1]),
    ],
)
def test_the_sorting_rules(name, order):
    assert cellsim.solve(FOUR_JOBS, name).order.tolist() == order


@pytest.mark.slow
@given(cells(most_jobs=6))
def test_johnsons_order_is_best_without_travel(cell):
    still = cell._replace(t_ab=0, t_ba=0)
    assert cellsim.solve(still.scenario(), "johnson").makespan == reference.optimum(*still)


@given(cells())
def test_neh_is_the_textbook_rule(cell):
    order = []
    for job in sorted(range(len(cell.pa)), key=lambda j: -cell.pa[j] - cell.pb[j]):
        tries = [[*order[:at], job, *order[at:]] for at in range(len(order) + 1)]
        order = min(tries, key=lambda tried: reference.makespan(*cell, tried))
    assert cellsim.solve(cell.scenario(), "neh").order.tolist() == order


def test_neh_out_of_time_still_lists_every_job(caplog):
    solution = cellsim.solve(uniform_cell(500).scenario(), "neh", time_limit=1e-9)
    assert sorted(solution.order) == list(range(500))
    assert "reached the time limit" in caplog.text


def test_the_seed_decides_the_shuffle():
    scenario = uniform_cell(30).scenario()
    one, again, other = (cellsim.solve(scenario, "random", seed=s).sequence for s in (1, 1, 2))
    assert one == again != other


def test_brute_force_refuses_more_than_ten_jobs():
    with pytest.raises(cellsim.InputError, match="at most 10 jobs"):
        cellsim.solve(uniform_cell(11).scenario(), "brute-force")


def test_a_comparison_ranks_against_one_bound():
    comparison = cellsim.compare("johnson-fails", ["johnson", "auto"], sequence=list("EDCBA"))
    assert [each.optimizer for each in comparison] == ["auto", "johnson", "fixed"]
    assert [each.lower_bound for each in comparison] == [45] * 3
    assert comparison.solutions[1].gap == pytest.approx(4 / 45)
