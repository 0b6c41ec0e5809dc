"""Each objective in each command, against its definition and against trying every order."""

import json
import random
from itertools import permutations

import pytest
import reference
from exhaustive import EveryOrder, books_with_objectives, check_random_cells

import cellsim
from cellsim.model.objectives import OBJECTIVES
from cellsim.optimizers.general.beam import beam_search
from cellsim.optimizers.general.parameters import BeamParameters

FAMILIES = ["lead", "due", "release", "changeover", "shop"]
BOOK = {
    "pa": [9, 2, 4, 7, 3],
    "pb": [3, 8, 6, 2, 5],
    "t_ab": 2,
    "t_ba": 1,
    "due": [15, 30, 14, 16, 28],
    "weight": [3, 1, 1, 2, 1],
}


def by_definition(order, objective, **book):
    return reference.objective(objective, reference.finishes(list(order), **book), **book)


def least_by_definition(objective, **book):
    orders = permutations(range(len(book["pa"])))
    return min(by_definition(order, objective, **book) for order in orders)


@pytest.fixture
def book_file():
    cellsim.save_scenario(cellsim.Scenario(**BOOK), "book.toml")
    return "book.toml"


@pytest.mark.slow
def test_every_way_to_price_an_order_follows_the_definition():
    rng = random.Random(0)
    for book in books_with_objectives(300):
        problem = cellsim.Problem(cellsim.Scenario(**book))
        orders = [rng.sample(range(len(problem)), len(problem)) for _ in range(3)]
        expected = [by_definition(order, **book) for order in orders]
        assert [problem.value(order) for order in orders] == expected
        assert problem.values(orders).tolist() == expected
        result = cellsim.run(problem.scenario, lambda _, order=orders[0]: order)
        assert result.solution.objective.value == result.objective.value == expected[0]


@pytest.mark.slow
@pytest.mark.parametrize("seed", [0, 1])
def test_no_bound_or_pruning_rule_loses_a_best_order(seed):
    assert len(list(check_random_cells(100, seed=seed))) == 100


@pytest.mark.slow
def test_the_search_is_exact_where_it_uses_beams_and_multipliers():
    for book in books_with_objectives(10, 8, 8, seed=3):
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(beam_search, "BEAM", BeamParameters(few_jobs=2))
            EveryOrder(cellsim.Scenario(**book)).check_the_answer()


def test_a_search_ends_when_floats_are_too_coarse_for_a_proof():
    scenario = cellsim.Scenario(
        [900_000.000001, 700_000.5, 3],
        [5, 800_000.000002, 600_000],
        weight=[1.000001, 2, 3],
        objective="lead-time",
    )
    solution = cellsim.solve(scenario, time_limit=600)
    assert not solution.cut_short
    assert solution.objective.lower_bound <= solution.objective.value
    assert solution.sequence == cellsim.solve(scenario, "brute-force").sequence


@pytest.mark.slow
@pytest.mark.parametrize("optimizer", ["auto", "exact", "brute-force", "cp-sat"])
@pytest.mark.parametrize("objective", OBJECTIVES)
def test_exact_optimizers_find_the_least_value_and_then_the_least_makespan(objective, optimizer):
    book = BOOK | {"release": [0, 4, 0, 1, 9], "setup_a": [1, 2, 0, 3, 1], "ba": 1}
    best = min(
        (by_definition(order, objective, **book), by_definition(order, "makespan", **book))
        for order in permutations(range(5))
    )
    solution = cellsim.solve(cellsim.Scenario(**book, objective=objective), optimizer)
    assert (solution.objective.value, solution.makespan) == best


@pytest.mark.slow
def test_a_rule_of_thumb_is_optimal_only_where_it_meets_the_bound():
    for book in books_with_objectives(100, 2, 4, seed=4):
        solution = cellsim.solve(cellsim.Scenario(**book), "given")
        least = least_by_definition(**book)
        assert solution.objective.lower_bound <= least
        assert solution.optimal == (solution.objective.value == solution.objective.lower_bound)


def test_edd_and_wspt_sort_as_their_names_say():
    scenario = cellsim.Scenario(**BOOK | {"due": [15, None, 14, 16, 28]})
    assert cellsim.solve(scenario, "edd").order.tolist() == [2, 0, 3, 4, 1]
    assert cellsim.solve(scenario, "wspt").order.tolist() == [0, 3, 4, 1, 2]


@pytest.mark.parametrize("objective", OBJECTIVES)
def test_the_commands_report_the_objective(cli, book_file, objective):
    least = least_by_definition(objective, **BOOK)
    for command in ("solve", "run"):
        printed = json.loads(cli(command, book_file, "--objective", objective, "--json").stdout)
        assert printed["objective"] == {"name": objective, "value": least, "lower_bound": least}
        assert printed["optimal"]


def test_compare_shows_each_sequence_on_every_objective(cli, book_file):
    arguments = "compare", book_file, "--objective", "tardiness", "--optimizer", "johnson,auto,edd"
    results = json.loads(cli(*arguments, "--json").stdout)["results"]
    assert results[0]["optimizer"] == "auto"
    for result in results:
        order = [int(name[1:]) - 1 for name in result["sequence"]]
        assert result["objectives"] == {
            name: by_definition(order, name, **BOOK) for name in OBJECTIVES
        }
    words = cli(*arguments).stdout.lower().split()
    assert {"makespan", "lead", "lateness", "tardiness", "late"} <= set(words)


def test_a_sweep_sequences_each_cell_for_the_objective():
    swept = cellsim.sweep(cellsim.Scenario(**BOOK, objective="tardiness"), {"pallets": [1, 2]})
    assert [cell.solution.objective.value for cell in swept] == [
        least_by_definition("tardiness", **BOOK, pallets=pallets) for pallets in (1, 2)
    ]


@pytest.mark.parametrize("objective", OBJECTIVES)
def test_each_replication_has_the_value_of_its_replay(objective):
    scenario = cellsim.Scenario(
        **BOOK, quantity=[1, 2, 1, 3, 1], ma_variation={"cv": 0.5}, objective=objective
    )
    sample = cellsim.replicate(scenario, seed=1, replications=5)
    replayed = [sample.replay(number).objective.value for number in range(1, 6)]
    assert sample.objective.values.tolist() == pytest.approx(replayed)


@pytest.mark.slow
def test_robust_lowers_the_mean_of_the_chosen_objective():
    scenario = cellsim.Scenario(**BOOK, ma_variation={"cv": 0.8}, objective="tardiness")

    def mean(optimizer):
        return cellsim.replicate(scenario, optimizer, seed=5, replications=4000).objective.mean

    least = min(mean(lambda _, order=order: order) for order in permutations(range(5)))
    assert mean("robust") <= 1.02 * least


def test_an_objective_that_needs_due_dates_says_so(cli):
    refused = cli("solve", "gearbox", "--objective", "tardiness")
    assert refused.exit_code == 2
    assert "due date" in refused.stderr
    assert "tardiness" in cli("solve", "gearbox", "--objective", "tardyness").stderr


@pytest.mark.parametrize("orders", [[[0, 1], [0]], [[0, 0]], [[0, 9]], [0, 1], [[0.5, 1]]])
def test_values_refuses_what_is_no_list_of_orders(orders):
    with pytest.raises(cellsim.InputError, match=r"values\(\)"):
        cellsim.Problem(cellsim.load("gearbox")).values(orders)


@pytest.mark.slow
@pytest.mark.parametrize("family", FAMILIES)
def test_each_family_is_proved_at_twelve_jobs_and_the_same_every_time(family):
    scenario = cellsim.generate(family, 12, seed=1)
    first, second = (cellsim.solve(scenario, time_limit=600) for _ in range(2))
    assert first.optimal
    assert first.sequence == second.sequence
    assert cellsim.solve(scenario, "iterated-greedy").rank >= first.rank
