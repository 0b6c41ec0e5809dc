import random
import sys
from unittest.mock import patch

import numpy as np
import pytest
import reference
from cells import BY_HAND, Cell, cells, equipments, random_extended_cells, random_replications
from hypothesis import given
from hypothesis import strategies as st

from cellsim.model.chance.realization import Realization
from cellsim.model.results.timetable import INSTANTS, Timetable
from cellsim.simulation import cell as model
from cellsim.simulation.ends import LoadingStation


def instants(result):
    return [{name: row[name] for name in INSTANTS} for row in result.timetable]


def test_one_job_visits_every_part():
    assert [(time, part, event) for time, part, _, event in Cell([2], [5], 3, 1).run().trace] == [
        (0, "loading", "ready"),
        (0, "Ma", "start"),
        (2, "Ma", "finish"),
        (2, "Ba", "enter"),
        (2, "AGV", "depart"),
        (5, "AGV", "arrive"),
        (5, "Bb", "enter"),
        (5, "Mb", "start"),
        (6, "AGV", "return"),
        (10, "Mb", "finish"),
        (10, "unloading", "deliver"),
    ]


def test_the_cell_worked_by_hand():
    assert [list(row.values()) for row in BY_HAND.run().timetable] == [
        ["J1", 0, 2, 2, 5, 5, 12],
        ["J2", 2, 3, 7, 10, 12, 14],
        ["J3", 3, 16, 16, 19, 19, 20],
    ]


@pytest.mark.slow
@given(cells())
def test_the_simulation_follows_the_recurrences(cell):
    assert instants(cell.run()) == reference.recurrences(*cell)


@pytest.mark.slow
@given(cells(), equipments(), st.integers())
def test_the_loading_station_can_choose_each_job_while_the_cell_runs(cell, equipment, seed):
    rng = random.Random(seed)

    class AtRandom(LoadingStation):
        def get(self):
            self.line.rotate(rng.randrange(len(self.line) or 1))
            return super().get()

    scenario = cell.scenario(**equipment)
    with patch.object(model, "LoadingStation", AtRandom):
        trace = model.simulate(
            scenario, Realization.nominal(scenario.ticks), np.arange(len(scenario))
        )
    emerged = [scenario.names.index(job) for job in trace.jobs]
    rows = reference.extended(cell, emerged, **equipment)
    timetable = Timetable.from_trace(trace)
    assert {name: timetable[name].tolist() for name in rows[0]} == {
        name: [row[name] for row in rows] for name in rows[0]
    }


@pytest.mark.slow
def test_the_trace_knows_that_the_vehicles_take_turns():
    fixed = (cell.run(**equipment) for cell, equipment in random_extended_cells(1000, 1, 9))
    for result in (*fixed, *random_replications(300)):
        turns = [position % result.scenario.agv_count for position in range(len(result.sequence))]
        assert result.trace.vehicles.tolist() == turns


@pytest.mark.slow
@given(cells(longest=1))
def test_a_cause_stands_before_its_effect(cell):
    result = cell.run()
    row_of = {event[1:]: row for row, event in enumerate(result.trace)}
    for earlier, later in zip(result.sequence, result.sequence[1:], strict=False):
        assert row_of["Ma", earlier, "finish"] < row_of["Ma", later, "start"]
        assert row_of["AGV", earlier, "return"] < row_of["AGV", later, "depart"]
        assert row_of["Mb", earlier, "finish"] < row_of["Mb", later, "start"]


@pytest.mark.slow
@given(cells())
def test_a_tenth_of_every_time_gives_a_tenth_of_every_instant(cell):
    tenth = Cell(*([t / 10 for t in times] for times in cell[:2]), cell.t_ab / 10, cell.t_ba / 10)
    whole = instants(cell.run())
    assert instants(tenth.run()) == [{key: t / 10 for key, t in row.items()} for row in whole]


def test_decimals_add_up_exactly():
    assert Cell([0.1], [0.2], 0, 0).run().makespan == 0.3


def test_the_largest_times_keep_their_last_decimal():
    result = Cell([999_999_999.999999] * 2, [0.000001] * 2, 0, 0).run()
    assert result.timetable.makespan_ticks == 1_999_999_999_999_999
    assert result.validation.ok


def test_data_frames_hold_the_same_rows():
    result = BY_HAND.run()
    assert result.timetable.to_dataframe().to_dict("records") == list(result.timetable)
    assert list(result.trace.to_dataframe().itertuples(index=False)) == list(result.trace)


def test_without_pandas_the_message_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "pandas", None)
    with pytest.raises(ImportError, match="pip install pandas"):
        BY_HAND.run().trace.to_dataframe()
