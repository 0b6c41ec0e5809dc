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


@pytest.mark.parametrize("seed", range(40))
def test_holidays_from_a_time_of_day_with_overtime_are_as_counted_hour_by_hour(seed):
    rng = random.Random(seed)
    start = datetime(2027, 1, 4)
    begin, length = rng.randrange(24), rng.randint(1, 23)
    shifts = [{"days": "Mon-Sat", "from": f"{begin}:00", "to": f"{(begin + length) % 24}:00"}]
    off_from = {day: rng.choice([0, rng.randrange(24)]) for day in rng.sample(range(12), 5)}
    overtime = range(first := rng.randrange(250), first + rng.randint(1, 40))

    def is_worked(hour):
        day, into = divmod(hour - begin, 24)
        is_on_shift = into < length and day % 7 != 6
        is_off = day in off_from and hour >= 24 * day + off_from[day]
        is_off |= hour % 24 >= (off_from.get(hour // 24) or 24)
        return hour in overtime or (is_on_shift and not is_off)

    def at(hour):
        return start + timedelta(hours=hour)

    worked = list(filter(is_worked, range(500)))
    cell = cellsim.Scenario([1] * len(worked), [0] * len(worked), time_unit="h").replace(
        start=start,
        shifts=shifts,
        holidays=[at(24 * day + hour) for day, hour in off_from.items()],
        overtime=[[at(overtime.start), at(overtime.stop)]],
    )
    assert [job.start_at for job in cellsim.run(cell, "given").jobs] == list(map(at, worked))


@pytest.mark.parametrize(
    "holidays",
    [
        "[[2026-12-24T12:00, 2026-12-26], 2027-01-06]",
        "2026-12-24T12:00..2026-12-26,2027-01-06",
        '["24.12.2026 12:00 to 26.12.2026", 2027-01-06T00:00]',
    ],
)
def test_a_range_of_holidays_is_each_of_its_days_and_is_saved(holidays):
    cell = cellsim.load(one_job(), changes={"calendar.holidays": holidays})
    christmas = datetime(2026, 12, 24, 12), date(2026, 12, 25), date(2026, 12, 26)
    assert cell.holidays == (*christmas, date(2027, 1, 6))
    assert cellsim.load(cellsim.save_scenario(cell, "cell.toml")).holidays == cell.holidays


@pytest.mark.parametrize(
    ("days", "said"),
    [
        ("2026-12-26..2026-12-24", "before it starts"),
        ("2026-12-24..2026-12-26T10:00", "ends at a time of day"),
        ("2026-12-24..9999-12-31", "more than 10,000"),
    ],
)
def test_a_faulty_range_of_holidays_is_refused(days, said):
    with pytest.raises(cellsim.InputError, match=said):
        one_job(holidays=days)


def test_shifts_are_taken_as_the_summary_prints_them(write):
    rng = random.Random(1)
    for _ in range(50):
        cell = one_job(shifts=random_calendar(rng)[0]["shifts"])
        printed = re.search(r"06:00, (.*); times count", " ".join(str(cellsim.run(cell)).split()))[
            1
        ]
        assert cellsim.load(cell, changes={"calendar.shifts": printed}) == cell
    text = 'shifts = "Mon-Fri 6-9, 09:15-11:30; Sat 06:00 - 12:00"\nstart = 2027-01-11'
    file = write("cell.toml", f'time_unit = "h"\njobs = [{{pa = 1, pb = 1}}]\n[calendar]\n{text}')
    assert [tuple(shift.values()) for shift in cellsim.load(file).shifts] == [
        ("Mon-Fri", "06:00", "09:00"),
        ("Mon-Fri", "09:15", "11:30"),
        ("Sat", "06:00", "12:00"),
    ]


@pytest.mark.parametrize("text", ["", "06:00-14:00", "Mon-Fri", "Mon 6-9 10-12", "Mon 6-9, Tue"])
def test_any_other_text_for_shifts_is_refused(text):
    with pytest.raises(cellsim.InputError, match="is no shift"):
        one_job(shifts=text)
