"""Priorities as weights, and changeovers that are forbidden."""

from itertools import pairwise, permutations

import pytest
from exports import csv

import cellsim


def book(*priorities):
    rows = [f"W{number};4;1;5;{each}" for number, each in enumerate(priorities, 1)]
    return csv(" / ".join(["Job;pa;pb;Due;Priority", *rows]))


@pytest.mark.parametrize(
    "priorities",
    [
        (3, 1, 2),
        ("C", "A", "B"),
        ("low", "High", "normal"),
        ("niedrig", "eilig", ""),
        ("P3", "P1", "P2"),
    ],
)
def test_one_choice_turns_priorities_into_weights(priorities):
    table = book(*priorities)
    (doubt,) = cellsim.load(table, strict=True).doubts
    assert list(cellsim.load(table).weight) == [1, 1, 1]
    cell = cellsim.load(table, **doubt.choices[0].keywords)
    assert (list(cell.weight), cell.doubts) == ([1, 9, 3], ())
    assert cellsim.run(cell.replace(objective="tardiness")).sequence == ("W2", "W3", "W1")


def test_the_highest_number_may_be_the_most_urgent():
    cell = cellsim.load(book(3, 1, 2), columns="priority=Priority", assume="most_urgent=highest")
    assert list(cell.weight) == [9, 1, 3]


def test_a_priority_that_cannot_be_ranked_is_refused_by_its_place():
    with pytest.raises(cellsim.InputError, match=r"line 3.*'soonish'"):
        cellsim.load(book(1, "soonish", 2), columns="priority=Priority")


def test_the_summary_says_if_an_urgent_order_is_late():
    words = " ".join(str(cellsim.run(book(3, 1, 2), "given")).split())
    assert "Urgent and late 1 of 1: W2" in words
    assert "Urgent and late 1" not in " ".join(str(cellsim.run(book(1, 3, 2), "given")).split())


def with_changeovers(mark):
    """Red to tan bears the mark. If that were free, the list would be the best order."""
    rows = [f"W{number};5;1;{family}" for number, family in enumerate(["red", "tan", "blue"], 1)]
    jobs = csv(" / ".join(["Job;pa;pb;Family", *rows]))
    table = csv(f"From/To;red;tan;blue / red;0;{mark};7 / tan;8;0;1 / blue;9;6;0", "changes")
    return cellsim.load(jobs, changes={"ma.changeover": table})


@pytest.mark.parametrize("mark", ["X", "forbidden", "not allowed", "verboten", "-1"])
def test_a_forbidden_change_is_not_made(mark):
    cell = with_changeovers(mark)
    result = cellsim.run(cell)
    allowed = [order for order in permutations(cell.names) if ("W1", "W2") not in pairwise(order)]
    assert result.sequence in allowed
    assert result.makespan == min(cellsim.run(cell, sequence=each).makespan for each in allowed)


def test_a_forbidden_change_that_is_made_takes_the_longest_set_up_and_a_warning():
    result = cellsim.run(with_changeovers("forbidden"), "given")
    assert result.makespan == 5 + 9 + 5 + 1 + 5 + 1
    assert "forbidden change (red to tan) before W2" in " ".join(str(result).split())


def test_every_command_takes_a_forbidden_change_and_a_queue(cli):
    cell = with_changeovers("forbidden").replace(mb_queue=["W2"], ba=1, t_ab=1, interval=30)
    cellsim.save_scenario(cell, "cell.toml")
    for command in (
        "run --out results",
        "compare",
        "replicate -n 2",
        "sweep --vary agv.t_ab=1,2",
        "flow --precision 50% --set mb.queue=[]",
        "animate -o page.html",
    ):
        name, *options = command.split()
        assert cli(name, "cell.toml", *options).exit_code == 0, command
