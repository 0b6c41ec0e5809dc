from dataclasses import replace
from itertools import product
from pathlib import Path

import numpy as np
import pytest
import reference
from cells import BY_HAND, cells, random_book_runs
from hypothesis import given

from cellsim.analysis.validation import validate
from cellsim.model.results.timetable import INSTANTS, Timetable
from cellsim.model.results.trace import STEPS
from cellsim.model.time.clock import TICKS_PER_UNIT
from cellsim.simulation.agv import Agv
from cellsim.simulation.ends import UnloadingStation
from cellsim.theory.kise import lemma1


def shifted(timetable, instant, position, ticks):
    column = timetable.ticks[instant].copy()
    column[position] += ticks
    return replace(timetable, ticks={**timetable.ticks, instant: column})


@given(cells())
def test_the_fast_form_is_the_literal_lemma_and_the_recurrences(cell):
    fast = lemma1.instants(cell.scenario().ticks)
    rows = [{name: fast[name][k] / TICKS_PER_UNIT for name in fast} for k in range(len(cell.pa))]
    assert rows == reference.closed_forms(*cell) == reference.recurrences(*cell)


@given(cells())
def test_the_fast_makespan_is_the_literal_equation_20(cell):
    pairs = [(i, k) for k in range(1, len(cell.pa) + 1) for i in range(1, k + 1)]
    literal = max(reference.path_length(*cell, i, k) for i, k in pairs)
    assert lemma1.makespan(cell.scenario().ticks) == literal * TICKS_PER_UNIT


@pytest.mark.slow
@given(cells(most_jobs=4))
def test_one_tick_on_any_one_instant_is_caught(cell):
    result = cell.run()
    assert result.validation.ok
    for instant, position, ticks in product(INSTANTS, range(len(cell.pa)), (1, -1)):
        wrong = shifted(result.timetable, instant, position, ticks)
        verdict = validate(wrong, result.scenario, result.durations, random=False)
        first = verdict.mismatches[0]
        assert not verdict.ok
        assert (first.job, first.instant) == (f"J{position + 1}", instant)
        assert first.equation == 14 + INSTANTS.index(instant)


def test_a_mismatch_names_the_job_the_instant_both_values_and_the_equation():
    result = BY_HAND.run()
    verdict = validate(
        shifted(result.timetable, "F_b", 2, 500_000),
        result.scenario,
        result.durations,
        random=False,
    )
    assert list(map(str, verdict.mismatches)) == [
        "job J3: F_b is 20.5 in the simulation, but equation 19 gives 20",
        "job J3: makespan is 20.5 in the simulation, but equation 20 gives 20",
    ]


def test_a_lost_event_is_caught():
    trace = BY_HAND.run().trace
    cut = replace(
        trace, ticks=trace.ticks[1:], positions=trace.positions[1:], steps=trace.steps[1:]
    )
    with pytest.raises(RuntimeError, match="lost or doubled"):
        Timetable.from_trace(cut)


def test_a_simulation_that_forgets_the_return_fails_the_command(cli, monkeypatch):
    def at_once(vehicle, part):
        vehicle.log("return", part)
        yield from ()

    monkeypatch.setattr(Agv, "drive_back", at_once)
    done = cli("run", "agv-bound", "--timetable", "timetable.csv")
    assert done.exit_code == 1
    assert "FAILED" in done.stdout
    assert "equation 16" in done.stderr
    assert not Path("timetable.csv").exists()


def test_one_tick_on_any_one_event_of_the_trace_is_caught():
    kinds = set()
    for result in [BY_HAND.run(), *random_book_runs(40, seed=2)]:
        trace = result.trace
        assert result.validation.ok
        for event in np.unique(trace.steps, return_index=True)[1]:
            ticks = trace.ticks.copy()
            ticks[event] += 1
            assert not replace(result, trace=replace(trace, ticks=ticks)).validation.ok
            kinds.add(trace.steps[event])
    assert kinds == set(range(len(STEPS)))


def test_a_cell_that_holds_parts_back_behind_mb_fails(monkeypatch):
    put = UnloadingStation.put

    def after_an_inspection(station, part):
        yield station.env.timeout(0 if part.job < 2 else 5)
        yield from put(station, part)

    monkeypatch.setattr(UnloadingStation, "put", after_an_inspection)
    assert str(BY_HAND.run().validation) == (
        "FAILED on 1 value. The first is job J3: 'deliver' at unloading is 25 in the simulation, "
        "but the recurrences give 20."
    )
