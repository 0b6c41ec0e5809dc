"""The calendar, against one that is walked through hour by hour; and bad order books."""

import random
import re
from datetime import UTC, date, datetime, timedelta

import pytest

import cellsim
from cellsim.model.time.dates import checked_date

HOUR = timedelta(hours=1)
DAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]
MONDAY = datetime(2026, 12, 21, 6)
EARLY = {"days": "Mon-Fri", "from": "06:00", "to": "14:00"}


def random_calendar(rng):
    """Its settings, and the start of every hour that it works in some months around its start."""
    first, *lengths = rng.randrange(24), *(rng.randint(1, 8) for _ in range(3))
    spans = [(first, lengths[0]), (first + lengths[0] + rng.choice([0, lengths[1]]), lengths[2])]
    shifts = [(rng.sample(range(7), rng.randint(1, 7)), at % 24, n) for at, n in spans]
    start = MONDAY + rng.randrange(170) * HOUR
    holidays = [start.date() + timedelta(rng.randint(-5, 15)) for _ in range(rng.randrange(5))]
    days = [datetime(2026, 11, 2) + timedelta(number) for number in range(250)]
    hours = sorted(
        day + (begin + hour) * HOUR
        for day in days
        for weekdays, begin, length in shifts
        for hour in range(length)
        if day.weekday() in weekdays and day.date() not in holidays
    )
    written = [
        {"days": [DAYS[day] for day in weekdays], "from": f"{at}:00", "to": f"{(at + n) % 24}:00"}
        for weekdays, at, n in shifts
    ]
    return {"start": start, "shifts": written, "holidays": holidays, "time_unit": "h"}, hours


@pytest.mark.slow
def test_dates_go_to_working_time_and_back():
    rng = random.Random(0)
    for _ in range(200):
        settings, hours = random_calendar(rng)
        ahead = [hour for hour in hours if hour >= settings["start"]]
        moment = settings["start"] + rng.randint(-200, 400) * HOUR
        work = rng.randint(1, 20)
        cell = cellsim.Scenario([work], [0], release=[moment], due=[moment], **settings)
        worked = sum(hour < moment for hour in hours) - (len(hours) - len(ahead))
        assert (cell.release[0], cell.due[0]) == (max(0, worked), worked)
        (job,) = cellsim.run(cell).jobs
        assert job.start_at == ahead[max(0, worked)]
        assert job.finish_at == ahead[max(0, worked) + work - 1] + HOUR


def one_job(**more):
    return cellsim.Scenario([60], [0], **{"start": MONDAY, "time_unit": "min", **more})


def test_a_bare_date_is_its_start_for_a_release_and_its_end_for_a_due_date():
    cell = one_job(release=[date(2026, 12, 22)], due=["22 Dec 2026"], shifts=[EARLY])
    assert (cell.release[0], cell.due[0]) == (480, 960)
    assert cell.replace(shifts=None).due[0] == 42 * 60
    assert cellsim.load(cell, start="2026-12-22T10:00").due[0] == 240
    assert cellsim.load(cellsim.save_scenario(cell, "cell.toml")) == cell.replace(name="cell")


@pytest.mark.parametrize(
    "text",
    [
        *("2026-12-22", "22.12.2026", "22.12.26", "12/22/2026", "22/12/2026", "22-Dec-26"),
        *("Tue, 22 December 2026", "Dec 22nd, 2026", "22. Dez. 2026", "22 déc. 2026", "20261222"),
        "2026年12月22日",
    ],
)
def test_the_ways_to_write_a_date(text):
    assert checked_date(text, "it") == date(2026, 12, 22)
    assert checked_date(f"{text} 2:30 PM", "it") == datetime(2026, 12, 22, 14, 30)


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"quantity": [-1]}, "quantity of job 'J1' is -1, but a quantity must be a whole number"),
        ({"quantity": [2.5]}, "quantity of job 'J1' is 2.5"),
        ({"quantity": [10**30]}, "more than the limit of 1,000,000"),
        ({"release": [-1]}, "release of job 'J1' is -1"),
        ({"due": ["2027-02-31"]}, "due of job 'J1' is '2027-02-31', but there is no such day"),
        ({"due": ["03/04/2027"]}, "whose day and month could be either"),
        ({"due": [MONDAY], "start": None}, "due of job 'J1' is a date, so the cell needs"),
        ({"start": MONDAY.replace(tzinfo=UTC)}, "start has a time zone"),
        ({"time_unit": "days"}, "a calendar needs the time unit to be s, min or h"),
        ({"shifts": [EARLY], "start": None}, "shifts, holidays and overtime need a start"),
        ({"shifts": []}, "must list at least one shift"),
        ({"shifts": [EARLY | {"to": "6:00"}]}, "shift 1 of shifts is empty"),
        ({"shifts": [EARLY | {"days": "Mo-Fx"}]}, "'Fx' is no weekday"),
        (
            {"shifts": [EARLY, {"days": "Sun", "from": "22:00", "to": "07:00"}]},
            "shifts 2 and 1 overlap on Monday at 06:00",
        ),
        (
            {"family": ["steel"], "ma_changeover": {"steel": {"stee": 5}}},
            "ma.changeover names the family 'stee', which no job has. Did you mean 'steel'?",
        ),
        ({"mb_changeover": {"J1": {"J1": 5}}}, "has a time from J1 to itself"),
        ({"mb_changeover": {"J1": 5}}, "must give a time from each family to others"),
    ],
)
def test_bad_input_is_named(keywords, message):
    with pytest.raises(cellsim.InputError, match=re.escape(message)):
        one_job(**keywords)
