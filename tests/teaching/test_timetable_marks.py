"""What each way of working out a timetable earns. The students work from their sheets alone."""

import random
from statistics import mean

import pytest
from classes import INSTANTS, assigned, by_hand, hand_in, marks, numbers_of

DECISION = 0.7 / 12
SUM = 0.3 / 30


def worked(given, leaves=max, starts=max, returns=True, slip=None):
    """A timetable by a student's own rules. ``slip`` is an instant, a row and what is added."""
    rows, f_a, back, f_b = [], 0, 0, 0

    def off(instant):
        return slip[2] if slip and slip[:2] == (instant, len(rows)) else 0

    for pa, pb, t_ab, t_ba in zip(*map(given.get, ("pa", "pb", "t_ab", "t_ba")), strict=True):
        s_a, f_a = f_a, f_a + pa + off("F_a")
        t_a = (leaves(f_a, back) if rows else f_a) + off("T_a")
        t_b = t_a + t_ab + off("T_b")
        back = t_b + t_ba * returns
        s_b = starts(t_b, f_b) if rows else t_b
        f_b = s_b + pb + off("F_b")
        rows.append((s_a, f_a, t_a, t_b, s_b, f_b))
    return dict(zip(INSTANTS, map(list, zip(*rows, strict=True)), strict=True))


def the_job(ready, free):
    return ready


def the_resource(ready, free):
    return free


def scores_of_a_class(strategy):
    students = assigned(count=30).students
    for student in students:
        hand_in(student, strategy(student))
    return [row.score for row in marks().values()]


def test_a_slip_costs_once():
    rng = random.Random(1)
    slips = {}

    def with_a_slip(student):
        instant = rng.choice(["F_a", "T_a", "T_b", "F_b"])
        slips[student] = instant, rng.randrange(1, 7), rng.choice([-1, 1, 2, 10])
        return worked(numbers_of(student), slip=slips[student])

    scores = scores_of_a_class(with_a_slip)
    costs = [DECISION if instant == "T_a" else SUM for instant, _, _ in slips.values()]
    assert scores == pytest.approx([1 - cost for cost in costs], abs=1e-4)


def test_a_friends_timetable_earns_little():
    scores = scores_of_a_class(lambda s: by_hand(numbers_of(f"s{int(s[1:]) % 30 + 1:03}")))
    assert mean(scores) <= 0.3


def test_blanks_guesses_and_what_follows_from_a_wild_value_earn_nothing():
    given = {student: numbers_of(student) for student in assigned(count=4).students}
    hand_in("s001", worked(given["s001"], slip=("F_a", 0, 90)))
    hand_in("s002", {"S_a": [0]})
    hand_in("s003", dict.fromkeys(INSTANTS, [500] * 7))
    right = by_hand(given["s004"])
    hand_in("s004", right | {"F_b": [f"{right['F_b'][0]},0 min", "no idea", -3]})
    found = marks()
    scores = [row.score for row in found.values()]
    assert scores == pytest.approx([SUM, SUM, 0, 1 - 6 * SUM], abs=1e-4)
    assert "40 wrong values followed from a slip that is too far off" in found["s001"].feedback
    assert "F_b of J2 (no idea)" in found["s004"].feedback
