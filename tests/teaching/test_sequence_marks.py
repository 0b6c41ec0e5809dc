"""What each way of choosing a sequence earns, held against every order of the sheet's jobs."""

import random
from itertools import permutations
from statistics import mean

import pytest
from classes import assigned, by_hand, hand_in, marks, numbers_of


def answer(student, order):
    makespan = by_hand(numbers_of(student), order)["F_b"][-1]
    hand_in(student, {"answer": [*(f"J{job + 1}" for job in order), makespan]}, corner="question")


def test_a_sequence_is_scored_against_every_order():
    assigned("sequence", count=5)
    expected = {}
    for student, rank, error in (("s001", 0, 0), ("s002", 60, 0), ("s003", 0, 1), ("s005", -1, 0)):
        given = numbers_of(student)
        ranked = sorted((by_hand(given, each)["F_b"][-1], each) for each in permutations(range(7)))
        listed, best, (makespan, order) = by_hand(given)["F_b"][-1], ranked[0][0], ranked[rank]
        answers = [*(f"j{job + 1}" for job in order), makespan + error]
        hand_in(student, {"answer": answers}, corner="question")
        expected[student] = 0.75 * max(0, listed - makespan) / (listed - best) + 0.25 * (not error)
    hand_in("s004", {"answer": ["J1"] * 7}, corner="question")
    scores = {student: row.score for student, row in marks().items()}
    assert scores == pytest.approx(expected | {"s004": 0}, abs=1e-4)
    assert 0.25 < scores["s002"] < 1


def johnsons_order(given, tie_break):
    """``tie_break`` is 1 or -1. It orders equal jobs, and says where one with pa = pb goes."""
    pa, pb = given["pa"], given["pb"]
    jobs = range(7)[::tie_break]
    early = [job for job in jobs if pa[job] - pb[job] < tie_break / 2]
    late = [job for job in jobs if job not in early]
    return sorted(early, key=pa.__getitem__) + sorted(late, key=lambda job: -pb[job])


def test_johnsons_rule_earns_everyone_about_the_same_and_a_guess_less():
    students = assigned("sequence", count=30).students
    scores = []
    for tie_break in (1, -1):
        for student in students:
            answer(student, johnsons_order(numbers_of(student), tie_break))
        scores += [row.score for row in marks().values()]
    assert 0.45 <= min(scores) <= max(scores) <= 0.65
    assert all("This is Johnson's order" in row.feedback for row in marks().values())
    rng = random.Random(1)
    for student in students:
        answer(student, rng.sample(range(7), 7))
    assert mean(row.score for row in marks().values()) < 0.45


def with_js(numbers):
    return [f"J{number}" for number in numbers]


@pytest.mark.parametrize(
    "written",
    [
        lambda best: [", ".join(with_js(best))],
        lambda best: ["", "", " \u2192 ".join(with_js(best))],
        lambda best: ["".join(with_js(best)).lower()],
        lambda best: ["-".join(best)],
        lambda best: [f"({' '.join(best)})"],
        lambda best: [int("".join(best))],
        lambda best: ["\n".join(f"{n}. Job {job}" for n, job in enumerate(best, 1))],
        lambda best: ["; ".join(best[:4]), "; ".join(best[4:])],
        lambda best: [">".join(best[:6]), "-"],
        lambda best: with_js(best[:6]),
        lambda best: [*best[:2], "", *best[3:]],
    ],
)
def test_a_sequence_is_read_as_students_write_it(written):
    assigned("sequence", count=1)
    best = [job[1] for job in numbers_of("s001", "question", "keys")["answer"][:7]]
    hand_in("s001", {"answer": written(best)}, corner="question")
    assert marks()["s001"].score == 0.75


@pytest.mark.parametrize(
    ("written", "read"),
    [
        (["J1", "J2", "J3", "J4", "J5"], "It was read as J1, J2, J3, J4, J5."),
        (["1 2 3 4 5 6 7 1"], "It was read as J1, J2, J3, J4, J5, J6, J7, J1."),
        (["J1", "J2", "J3", "J4", "J5", "J9"], "were not understood: 'J9'."),
        (["J1", "J2", "J3", "J4", "J5", "J6", "no idea"], "were not understood: 'no idea'."),
    ],
)
def test_a_sequence_that_is_not_clear_earns_nothing_and_is_told_how_it_was_read(written, read):
    assigned("sequence", count=1)
    hand_in("s001", {"answer": written}, corner="question")
    assert marks()["s001"].score == 0
    assert read in marks()["s001"].feedback
