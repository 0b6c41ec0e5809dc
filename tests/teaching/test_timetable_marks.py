"""What each way of working out a timetable earns. The students work from their sheets alone."""

import random
from statistics import mean

import pytest
from classes import INSTANTS, assigned, by_hand, hand_in, marks, numbers_of

import cellsim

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
        slips[student] = instant, rng.randrange(1, 7), rng.choice([-1, 1, 2, 10, 20, 100])
        return worked(numbers_of(student), slip=slips[student])

    scores = scores_of_a_class(with_a_slip)
    costs = [DECISION if instant == "T_a" else SUM for instant, _, _ in slips.values()]
    assert scores == pytest.approx([1 - cost for cost in costs], abs=1e-4)


@pytest.mark.parametrize(
    ("rules", "most"),
    [
        pytest.param({"returns": False}, 0.7, id="forgets the return"),
        pytest.param({"leaves": the_job}, 0.7, id="ignores the AGV"),
        pytest.param({"starts": the_job}, 0.7, id="ignores Mb's queue"),
        pytest.param({"leaves": the_job, "starts": the_job}, 0.4, id="never waits"),
        pytest.param({"leaves": the_resource, "starts": the_resource}, 0.4, id="never idles"),
        pytest.param({"leaves": min, "starts": min}, 0.4, id="takes the earlier"),
    ],
)
def test_a_misconception_costs_dearly(rules, most):
    scores = scores_of_a_class(lambda student: worked(numbers_of(student), **rules))
    assert mean(scores) <= most
    assert min(scores) >= 0.3  # the sums are still right


def test_a_wrong_rule_costs_two_marks_each_time_that_it_decides():
    for student in assigned(count=4).students:
        hand_in(student, worked(numbers_of(student), returns=False))
    for student, row in marks().items():
        given = numbers_of(student)
        at = worked(given, returns=False)
        backs = [arrival + given["t_ba"][0] for arrival in at["T_b"]]
        count = sum(back > left for back, left in zip(backs, at["T_a"][1:], strict=False))
        assert count >= 3
        assert row.score == pytest.approx(1 - 2 * count * DECISION, abs=1e-4)
        assert f"{12 - count} of 12 decisions and 30 of 30 sums earn a mark" in row.feedback
        assert f"A wrong rule gave {count} decisions" in row.feedback
    mistake, count = next(iter(cellsim.mark("set", "in").mistakes.items()))
    assert (mistake.startswith("The empty return is forgotten"), count) == (True, 4)


def test_a_friends_timetable_earns_little():
    scores = scores_of_a_class(lambda s: by_hand(numbers_of(f"s{int(s[1:]) % 30 + 1:03}")))
    assert mean(scores) <= 0.3


def test_blanks_guesses_and_what_follows_from_a_wild_value_earn_nothing():
    given = {student: numbers_of(student) for student in assigned(count=4).students}
    with_two_slips = worked(given["s001"], slip=("F_a", 0, 90))
    with_two_slips["F_b"][-1] += 1
    hand_in("s001", with_two_slips)
    hand_in("s002", {"S_a": [0]})
    hand_in("s003", dict.fromkeys(INSTANTS, [500] * 7))
    right = by_hand(given["s004"])
    hand_in("s004", right | {"F_b": [f"{right['F_b'][0]},0 min", "no idea", -3]})
    found = marks()
    scores = [row.score for row in found.values()]
    assert scores == pytest.approx([SUM, SUM, 0, 1 - 6 * SUM], abs=1e-4)
    assert "39 wrong values followed from a slip that is too far off" in found["s001"].feedback
    assert "F_b of J2 (no idea)" in found["s004"].feedback


@pytest.mark.parametrize("has_another_slip", [False, True])
def test_one_value_that_fits_a_usual_mistake_is_named_only_if_it_stands_alone(has_another_slip):
    assigned(count=1)
    given = numbers_of("s001")
    swapped = given["t_ba"][0] - given["t_ab"][0]
    answers = worked(given, slip=("T_b", 0, swapped))
    answers["F_b"][-1] += 50 * has_another_slip
    hand_in("s001", answers)
    assert ("are swapped" in marks()["s001"].feedback) != has_another_slip
