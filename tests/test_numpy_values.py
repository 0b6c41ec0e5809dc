"""NumPy's numbers and arrays work wherever Python's own do."""

from math import inf

import numpy as np
import pandas as pd
import pytest

import cellsim


@pytest.mark.parametrize(
    ("answer", "right", "is_right"),
    [
        (np.array([1, 2.0000001]), [1, 2], True),
        (np.array([1, 2]), np.array([1, 2]), True),
        ((1, 2), pd.Series([1, 2]), True),
        (np.array(["h1"]), ["H1"], True),
        ({"x": np.array([1])}, {"x": [1]}, True),
        (inf, np.inf, True),
        (np.array([1, 3]), np.array([1, 2]), False),
        (np.array([1, 1]), 1, False),
        (np.array([1, 2, 3]), np.array([1, 2]), False),
    ],
)
def test_check_answer(capsys, answer, right, is_right):
    cellsim.check_answer(answer, right)
    assert (capsys.readouterr().out == "Right.\n") == is_right


def test_a_sweep_is_indexed_by_the_values_that_it_was_given():
    trips = np.arange(0, 0.4, 0.1)
    found = cellsim.sweep("johnson-fails", {"ba": [0, None], "t_ab": trips})
    assert found[None, trips[3]] is found[inf, 0.3] is found["inf", 0.3] is found.cells[-1]
    assert found[np.int64(0), 0] is found.cells[0]
    with pytest.raises(cellsim.InputError, match="no cell"):
        found[None]


@pytest.mark.parametrize("windows", [[(1, 2)], ((1, 2),), np.array([[1, 2]])])
def test_changes(windows):
    changes = {"ba": np.int64(2), "t_ab": np.float32(1.5), "ma.downtime": windows}
    changes["ma.variation.cv"] = np.float64(0.25)
    plain = {"ba": 2, "t_ab": 1.5, "ma.downtime": [[1, 2]], "ma.variation.cv": 0.25}
    assert cellsim.load("gearbox", changes=changes) == cellsim.load("gearbox", changes=plain)
    assert cellsim.sweep("gearbox", {"ma.downtime": [windows]})[windows].scenario.ma_downtime
