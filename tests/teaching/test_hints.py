"""A hint responds to the answer that was given."""

import pytest

import cellsim


@pytest.mark.parametrize(
    ("number", "answer", "said"),
    [
        ("1.1", 16, "when C leaves Ba"),
        ("1.1", 100, "too high"),
        ("1.1", 1, "too low"),
        ("1.1", "nine", "one number"),
        ("1.2", 32, "for which Mb works"),
        ("2.3", "H8", "add 1 min"),
        ("3.1", list("CAFDEB"), "Entry 5 of your list, E,"),
        ("3.2", 100, "no longer holds"),
        ("3.2", 1, "a longer trip too"),
        ("3.3", 5, "another kind of answer"),
        ("4.1", 55, "added the empty return"),
        ("4.2", [0, 1, 2, 3, 4, 5], "their positions"),
        ("4.3", [4, 5, 6, 7, 8, 12], "These can be split"),
        ("5.1", lambda pa, pb: (pa > pb, pa), "falling pb"),
        ("6.3", [1, 0, 0], "too long"),
        ("6.3", [4, 2, 2], "a cheaper one"),
        ("10.1", 2.5, "the empty return in T0"),
        ("12.1", "agv", "another resource needs longer"),
        ("12.1", "Mc", "one of these"),
        ("12.4", 1.8, "too low"),
        ("12.4", 1.2, "multiplies by the availability"),
    ],
)
def test_a_wrong_answer_gets_a_hint_of_its_own(capsys, number, answer, said):
    cellsim.check_exercise(number, answer)
    printed = capsys.readouterr().out
    assert printed.startswith("Not yet.")
    assert said in printed


@pytest.mark.parametrize(("number", "answer"), [("12.4", 1.9), ("12.4", 1.875), ("6.2", 801)])
def test_an_answer_need_be_no_more_precise_than_its_exercise_says(capsys, number, answer):
    cellsim.check_exercise(number, answer)
    assert capsys.readouterr().out.startswith("Right.")
