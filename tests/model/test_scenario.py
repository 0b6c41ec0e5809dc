from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

from cellsim import InputError, Scenario
from cellsim.model.limits import MAX_JOBS


@pytest.mark.parametrize(
    "pa",
    [(1, 2.5), np.array([1, 2.5]), pd.Series([1, 2.5], index=[7, 3]), [Decimal(1), Fraction(5, 2)]],
)
def test_times_come_in_any_sequence_of_numbers(pa):
    assert Scenario(pa, [0, 0]).pa.tolist() == [1, 2.5]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"pa": [1, -2]}, "pa of job 'J2' is -2, but a time cannot be negative"),
        ({"pb": [float("nan"), 1]}, "pb of job 'J1' is NaN"),
        ({"pb": [1, float("inf")]}, "pb of job 'J2' is inf, above the limit"),
        ({"pa": [1, 10**400]}, "above the limit"),
        ({"pa": [1, "2"]}, "must be a number, not '2'"),
        ({"pa": [True, 1]}, "must be a number, not True"),
        ({"pa": "12"}, "pa must be a list"),
        ({"pa": [1]}, "pa has 1 times but pb has 2"),
        ({"pa": [], "pb": []}, "there are no jobs"),
        ({"pa": [1e9] * 600, "pb": [1e9] * 600}, "Use a larger time unit"),
        ({"t_ab": -1}, "t_ab is -1"),
        ({"names": ["A", "A "]}, "'A' is used twice"),
        ({"names": ["A", ""]}, "job number 2 has no name"),
        ({"names": ["A", "B\x1b"]}, "control character"),
        ({"sequence": ["J1", "J9"]}, "no such job: 'J9'"),
        ({"sequence": ["J1", "J1"]}, "Missing: J2. Repeated: J1."),
        ({"sequence": ["J1", "J2"], "optimizer": "neh"}, "Keep one of them"),
    ],
)
def test_bad_data_is_named(changes, message):
    with pytest.raises(InputError, match=message):
        Scenario(**{"pa": [1, 2], "pb": [3, 4], **changes})


@pytest.mark.slow
def test_a_million_jobs_are_accepted_and_no_more():
    assert len(Scenario(np.ones(MAX_JOBS), np.ones(MAX_JOBS))) == 1_000_000
    with pytest.raises(InputError, match="more than 1,000,000 jobs"):
        Scenario(np.ones(MAX_JOBS + 1), np.ones(MAX_JOBS + 1))


def test_rounding_to_the_clock_is_announced_but_float_noise_is_not(caplog):
    Scenario([0.1 + 0.2], [1])
    assert not caplog.text
    assert Scenario([1 / 3], [1]).pa[0] == 0.333333
    assert "pa of job 'J1' was rounded" in caplog.text


def test_replace_leaves_the_original_alone():
    scenario = Scenario([1, 2], [3, 4], t_ab=1, optimizer="neh")
    changed = scenario.replace(t_ba=2, sequence=["J2", "J1"])
    assert (changed.t_ab, changed.t_ba, changed.optimizer) == (1, 2, None)
    assert (scenario.t_ba, scenario.optimizer) == (0, "neh")
    with pytest.raises(InputError, match="Did you mean 't_ab'"):
        scenario.replace(tab=1)


def test_some_of_the_jobs_in_another_order():
    whole = Scenario([1, 2, 3], [4, 5, 6], t_ab=1, t_ba=2, ba=0, sequence=["J2", "J1", "J3"])
    part = whole.with_jobs(["J3", "J1"])
    assert part.to_dataframe().to_numpy().tolist() == [["J3", 3, 6], ["J1", 1, 4]]
    assert (part.t_rnd, part.ba, part.bb, part.sequence) == (3, 0, None, None)
    with pytest.raises(InputError, match="no such job: 'J4'"):
        whole.with_jobs(["J4"])
