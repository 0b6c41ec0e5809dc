"""What each way of finding the pallets earns, and that the key is what a running cell gives."""

from collections import Counter
from statistics import mean

import pytest
from classes import assigned, hand_in, marks, numbers_of

import cellsim


def key_of(student):
    return dict(zip(*numbers_of(student, "question", "keys").values(), strict=True))


@pytest.mark.slow
def test_the_key_for_pallets_is_what_a_flow_gives():
    for student in assigned("pallets", count=15).students:
        given = {key: value for key, (value,) in numbers_of(student, "loading").items()}
        key = key_of(student)
        cell = cellsim.Scenario([given["pa"]], [given["pb"]], t_ab=given["t_ab"]).replace(
            t_ba=given["t_ba"], loading_time=given["loading"], unloading_time=given["unloading"]
        )
        one, fewer, enough, many = (
            60 * cellsim.flow(cell.replace(pallets=count)).throughput.mean
            for count in (1, key["P"] - 1, key["P"], 20)
        )
        assert fewer < given["target"] <= enough
        found = [60 / one, enough, many, many / one]
        assert [key[name] for name in ("T0", "TH", "r_b", "W0")] == pytest.approx(found, abs=0.011)


def test_a_wrong_raw_process_time_is_carried_through_the_pallets_at_no_cost():
    assigned("pallets", count=1)
    key = key_of("s001")
    raw_time = key["T0"] + numbers_of("s001", "loading")["t_ba"][0]
    answers = [raw_time, key["t_max"], key["r_b"], round(raw_time / key["t_max"], 2)]
    hand_in("s001", {"answer": answers}, corner="question")
    assert marks()["s001"].score == 0.45
    assert "The empty return is no part" in marks()["s001"].feedback


@pytest.mark.parametrize(
    ("factor", "marks_earned"), [(1.008, 1), (0.992, 1), (1.012, 0), (0.97, 0)]
)
def test_a_figure_for_the_pallets_may_be_off_by_one_per_cent(factor, marks_earned):
    assigned("pallets", count=1)
    given = {key: value for key, (value,) in numbers_of("s001", "loading").items()}
    raw_time = sum(given[key] for key in ("loading", "pa", "t_ab", "pb", "unloading"))
    hand_in("s001", {"answer": [raw_time * factor]}, corner="question")
    assert marks()["s001"].score == pytest.approx(marks_earned / 4, abs=1e-4)


@pytest.mark.parametrize(("factor", "score"), [(1.15, 0.45), (1.3, 0.35)])
def test_a_slip_is_carried_forward_only_if_it_is_plausible(factor, score):
    assigned("pallets", count=1)
    key = key_of("s001")
    raw_time = key["T0"] * factor
    answers = [raw_time, key["t_max"], key["r_b"], round(raw_time / key["t_max"], 2)]
    hand_in("s001", {"answer": answers}, corner="question")
    assert marks()["s001"].score == score


def test_figures_that_only_agree_with_each_other_earn_little():
    students = assigned("pallets", count=30).students
    for student in students:
        hand_in(student, {"answer": [1, 1, 60, 1, 1, 60]}, corner="question")
    assert {row.score for row in marks().values()} == {0}
    keys = list(map(key_of, students))
    for student, friends in zip(students, keys[1:] + keys[:1], strict=True):
        hand_in(student, {"answer": friends.values()}, corner="question")
    assert mean(row.score for row in marks().values()) <= 0.3
    pallets = Counter(key["P"] for key in keys)
    assert len(pallets) == 4
    assert max(pallets.values()) <= 15
