"""The general search's bounds and dominance: never false, and no weaker than they need be."""

import random
from itertools import combinations

import numpy as np
import pytest
from cells import HANDLING, random_book
from exhaustive import EveryOrder, books_with_objectives

import cellsim
from cellsim.model.features import PAPER
from cellsim.optimizers.general import validity
from cellsim.optimizers.general.beam.branching import Branching
from cellsim.optimizers.general.beam.guides import TieGuide, guide_for
from cellsim.optimizers.general.beam.passes import BeamPass
from cellsim.optimizers.general.bounds import positions
from cellsim.theory.bounds.objective_bounds import bounds_from_one_machine
from cellsim.theory.bounds.strongest import objective_bound

RULES = [name for name, each in vars(validity).items() if isinstance(each, validity.PruningRule)]


def checked(book):
    every = EveryOrder(cellsim.Scenario(**book))
    return every.check_each_partial_sequence(every.guide_with_every_bound())


@pytest.mark.slow
@pytest.mark.parametrize("objective", ["lead-time", "tardiness", "late-jobs"])
@pytest.mark.parametrize("trouble", ["ma_downtime", "mb_downtime", "release"])
def test_dominance_where_a_short_delay_can_cost_much_or_nothing(objective, trouble):
    rng = random.Random(0)
    for _ in range(25):
        book = random_book(rng, 5, 5) | {"objective": objective, "quantity": None}
        book["due"] = [rng.randint(5, 30) for _ in range(5)]
        book["weight"] = [rng.choice([1, 1, 9]) for _ in range(5)]
        start = rng.randint(8, 25)
        troubles = {"release": [0, 0, 0, start, start]}
        assert checked(book | {trouble: troubles.get(trouble, [[start, start + 200]])})


@pytest.mark.parametrize("objective", ["lead-time", "tardiness"])
def test_a_cheaper_start_does_not_win_if_it_pushes_a_job_into_downtime(objective):
    # J1, J2 ends at 11 and costs 65, and J2, J1 ends at 7 and costs 69. Only then is J3 through
    # before Mb stops.
    book = {"pa": [5, 1, 1], "pb": [1, 5, 1], "weight": [9, 1, 1], "due": [0, 0, 0]}
    assert checked(book | {"objective": objective, "mb_downtime": [[11, 200]]})


@pytest.mark.slow
def test_the_search_is_exact_with_every_rule_switched_off(monkeypatch):
    def partial_sequences(every):
        guide = guide_for(Branching(every.evaluator))
        found = []
        work = sum(BeamPass(guide, lambda: every.best[0] + 1, found.append, 10**6).run())
        assert every.evaluator.rank(found[-1])[0] == every.best[0]
        return work

    books = books_with_objectives(15, 6, 6, seed=7)
    cases = [EveryOrder(cellsim.Scenario(**book | {"ba": 1})) for book in books]
    with_the_rules = sum(map(partial_sequences, cases))
    for name in RULES:
        monkeypatch.setattr(validity, name, getattr(validity, name)._replace(valid_for=PAPER))
    assert sum(map(partial_sequences, cases)) > with_the_rules
    for every in cases:
        every.check_the_answer()


@pytest.mark.parametrize("column", ["pa", "pb", "quantity", "setup_b", "release", "due", "weight"])
def test_jobs_that_differ_in_one_column_are_no_twins(column):
    alike = {"pa": [2] * 3, "pb": [3] * 3, "due": [4] * 3, "family": ["x"] * 3}

    def first_jobs(**columns):
        scenario = cellsim.Scenario(**alike | columns, objective="tardiness")
        branching = Branching(EveryOrder(scenario).evaluator)
        return branching.children(branching.root(), lambda is_open: is_open).jobs.tolist()

    assert first_jobs() == [0]
    assert first_jobs(**{column: [5, 5, 6]}) == [0, 2]


# The shares of the best value that the bounds reach today, and the share of partial sequences that
# dominance keeps. A change that weakens a rule leaves every answer right, so only this shows it.
@pytest.mark.slow
@pytest.mark.parametrize(
    ("objective", "at_the_start", "on_the_way", "kept"),
    [
        ("makespan", 0.925, 0.950, 0.154),
        ("lead-time", 0.674, 0.920, 0.170),
        ("max-lateness", 0.715, 0.876, 0.149),
        ("tardiness", 0.480, 0.809, 0.182),
        ("late-jobs", 0.579, 0.946, 0.232),
    ],
)
def test_the_rules_keep_their_strength(objective, at_the_start, on_the_way, kept):
    books = [
        {name: value for name, value in each.items() if name not in HANDLING}
        for each in books_with_objectives(150, 5, 5, seed=9)
        if objective in each.values()
    ]
    starts, bounds, survivors = [], [], []
    for book in books:
        every = EveryOrder(cellsim.Scenario(**book))
        best = every.evaluator.to_score(every.best[0])
        starts += [objective_bound(every.scenario).score / best] if best > 0 else []
        layers = checked(book)
        for bound, below, _ in layers[:2]:
            bounds += (np.maximum(bound, 0)[below > 0] / below[below > 0]).tolist()
        survivors.append(layers[-1][2] / len(layers[-1][0]))
    assert np.mean(starts) >= at_the_start
    assert np.mean(bounds) >= on_the_way
    assert np.mean(survivors) <= kept


def first_children(scenario):
    branching = Branching(EveryOrder(scenario).evaluator)
    return guide_for(branching), branching.children(branching.root(), lambda is_open: is_open)


def test_the_linear_program_comes_close_to_the_least_lead_time():
    for seed in range(3):
        every = EveryOrder(cellsim.generate("lead", 6, seed))
        assert positions.applies(every.scenario)
        bound = positions.PositionalBound(every.evaluator).at_the_start()
        assert 0.93 * every.best[0] <= bound <= every.best[0] + 1e-6


def test_the_bound_through_downtime_is_exact_where_the_agv_sets_the_pace():
    scenario = cellsim.Scenario([1] * 4, [1] * 4, t_ab=6, t_ba=4, agv_downtime=[[33, 100]])
    guide, children = first_children(scenario)
    assert guide.evaluate(children, 0).bound.tolist() == [1 + 3 * 10 + 6 + 67 + 1]


def test_among_ties_no_job_may_become_late():
    scenario = cellsim.Scenario([5, 1], [1, 1], due=[99, 2], objective="tardiness")
    guide, children = first_children(scenario)
    assert np.isinf(TieGuide(guide, 0).evaluate(children, 0).bound).tolist() == [True, False]


def test_jacksons_bound_is_that_of_the_worst_set_of_jobs():
    rng = np.random.default_rng(0)
    for longest_release in (2, 3, 30) * 10:
        work, release, due = (rng.integers(1, most + 1, 4) for most in (9, longest_release, 20))
        scenario = cellsim.Scenario(
            work, [0] * 4, release=release, due=due, objective="max-lateness"
        )
        sets = [list(each) for size in range(1, 5) for each in combinations(range(4), size)]
        worst = max(release[each].min() + work[each].sum() - due[each].max() for each in sets)
        scores = {
            each.reason: each.score for each in bounds_from_one_machine(scenario, scenario.goal)
        }
        assert scores["Jackson's rule on one machine"] == worst * 10**6


def test_the_work_that_is_due_counts_one_setup_for_each_family():
    book = {"family": ["x", "y", "x", "z"], "setup_a": [5, 7, 5, 9], "weight": [3, 2, 4, 1]}
    scenario = cellsim.Scenario(
        [4] * 4, [0] * 4, due=[10, 10, 10, 99], objective="tardiness", **book
    )
    assert bounds_from_one_machine(scenario, scenario.goal)[-1].score == 2 * (24 - 10) * 10**12
