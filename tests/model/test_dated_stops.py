"""Dated downtime, a machine's own shifts and overtime, against a list of the working hours."""

import random
from datetime import date, datetime, timedelta

import numpy as np
import pytest

import cellsim

HOUR = timedelta(hours=1)
MONDAY = datetime(2027, 1, 11, 6)
TWO_SHIFTS = [{"days": "Mon-Fri", "from": "06:00", "to": "22:00"}]
EARLY = [{"days": "Mon-Fri", "from": "06:00", "to": "14:00"}]
WEEKS = [MONDAY + hour * HOUR for hour in range(-200, 24 * 7 * 12)]


def cell(**more):
    jobs = {"pa": [3, 5, 2], "pb": [6, 2, 4], "quantity": [3, 2, 4], "t_ab": 1, "t_ba": 1}
    return cellsim.Scenario(
        **jobs | {"start": MONDAY, "shifts": TWO_SHIFTS, "time_unit": "h"} | more
    )


def windows(rng, count):
    starts = [MONDAY + rng.randint(-30, 200) * HOUR for _ in range(count)]
    return [[start, start + rng.randint(0, 40) * HOUR] for start in starts]


def is_within(hour, spans):
    return any(start <= hour < end for start, end in spans)


def test_dates_give_the_run_of_the_same_windows_in_working_time():
    rng = random.Random(0)
    for _ in range(40):
        overtime, service = windows(rng, rng.randint(0, 3)), windows(rng, 2)
        holiday = date(2027, 1, rng.randint(11, 19))
        hours = [
            hour
            for hour in WEEKS
            if (hour.weekday() < 5 and 6 <= hour.hour < 22 and hour.date() != holiday)
            or is_within(hour, overtime)
            if hour >= MONDAY
        ]
        down = [[at, at + 1] for at, hour in enumerate(hours) if is_within(hour, service)]
        off = [
            [at, at + 1]
            for at, hour in enumerate(hours)
            if hour.hour >= 14 and not is_within(hour, overtime)
        ]
        dated = cell(overtime=overtime, holidays=[holiday], ma_downtime=service, mb_shifts=EARLY)
        result = cellsim.run(dated, "given")
        plain = cellsim.run(
            cell(start=None, shifts=None, ma_downtime=down, mb_downtime=off), "given"
        )
        assert result.validation.ok
        assert list(result.timetable) == list(plain.timetable)
        assert result.kpis.mb.off_shift == plain.kpis.mb.down
        ticks = np.arange(200) * 10**6
        assert dated.calendar.dates_at(ticks) == hours[:200]
        assert dated.calendar.dates_at(ticks[1:], True) == [hour + HOUR for hour in hours[:199]]


def test_dated_downtime_stays_at_its_dates(cli):
    service = [[datetime(2027, 1, 12, 8), datetime(2027, 1, 12, 12)], [date(2027, 1, 14)] * 2]
    saved = cellsim.save_scenario(cell(ma_downtime=[*service, [1, 2]]), "cell.toml")
    assert "2027-01-12 08:00:00" in saved.read_text()
    monday, tuesday = (cellsim.load(saved, start=start) for start in (None, "2027-01-12T06:00"))
    assert cellsim.Problem(monday).downtime["ma"] == [[1, 2], [18, 22], [48, 64]]
    assert cellsim.Problem(tuesday).downtime["ma"] == [[1, 6], [32, 48]]
    typed = "ma.downtime=[[2027-01-12T08:00,2027-01-12T12:00]]"
    assert "down" in cli("run", saved, "--set", typed).stdout


def test_time_off_shift_is_not_called_downtime():
    result = cellsim.run(cell(mb_shifts=EARLY), "given")
    assert "off shift" in str(result)
    assert "down" not in str(result)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"mb_shifts": [{**EARLY[0], "from": "05:00"}]}, "shift 1 of mb.shifts .* outside"),
        ({"mb_shifts": [{**EARLY[0], "days": "Sat"}]}, "mb.shifts .* Saturday"),
        ({"ma_shifts": []}, "ma_shifts must list at least one shift"),
        ({"ma_downtime": [[date(2027, 1, 1), date(9999, 12, 31)]]}, "Ma never works: ma.downtime"),
        ({"mb_downtime": [[date(2027, 1, 12), date(9999, 12, 31)]]}, "mb.downtime, Mb never works"),
        ({"ma_downtime": [[MONDAY, 5]]}, "window 1 of ma_downtime needs a date at both ends"),
        ({"ma_downtime": [[MONDAY, MONDAY - HOUR]]}, "ends at 2027-01-11 05:00:00, before"),
        ({"overtime": [[1, 2]]}, "window 1 of overtime needs a date"),
        ({"start": None, "shifts": None, "ma_shifts": EARLY}, "ma.shifts .* calendar.start"),
        ({"start": None, "shifts": None, "agv_downtime": [[MONDAY] * 2]}, "agv.downtime has dates"),
        ({"mb_shifts": EARLY, "pb": [9000] * 3}, "not finished within 10 years"),
    ],
)
def test_bad_input_names_its_key(changes, message):
    with pytest.raises(cellsim.InputError, match=message):
        cellsim.run(cell(**changes), "given")


def test_a_sweep_of_shifts_is_in_clock_time():
    found = cellsim.sweep(cell(), {"calendar.shifts": [EARLY, TWO_SHIFTS]}, "given")
    one, two = (each.finish_at for each in found)
    assert (found.change(1).makespan.mean, one > two) == (0, True)
    assert found.change(1).clock_time.mean == (two - one) / HOUR
    assert "Mon-Fri 06:00-22:00" in repr(found)
    assert "sooner" in repr(found).splitlines()[4]
    assert found.to_dataframe()["finish_at"].tolist() == [one, two]


def test_replicate_and_compare_say_when_the_work_is_finished():
    random_cell = cell(ma_variation={"cv": 0.3})
    assert "95% by" in " ".join(
        str(cellsim.replicate(random_cell, replications=50, seed=1)).split()
    )
    assert " later" in str(cellsim.compare(cell(), ["auto", "lpt", "spt", "given"]))


@pytest.mark.parametrize(("pa", "pb"), [(1_000_000, 1), (1, 1_000_000)])
def test_more_than_ten_years_of_work_is_refused_before_the_search(pa, pb):
    def never_called(problem):
        raise AssertionError

    weekdays = [{"days": "Mon-Fri", "from": "06:00", "to": "14:00"}]
    cell = cellsim.Scenario([pa] * 2, [pb] * 2, start="2027-01-11", time_unit="min")
    with pytest.raises(cellsim.InputError, match="not finished within 10 years"):
        cellsim.run(cell.replace(ma_shifts=weekdays, mb_shifts=weekdays), never_called)
