"""Random cells with any mix of features go through every command and output, with no traceback."""

import random
from datetime import datetime, timedelta
from pathlib import Path

import pytest
from cells import random_book, random_progress, random_variation

import cellsim
from cellsim.model.dispatch import RULES
from cellsim.model.objectives import OBJECTIVES

pytestmark = pytest.mark.slow

ODD_NAMES = ["=1+1", "<r>&</r>", "$x^{$", "007", "_a", "\U0001f527" * 30, 'a, "b"', "R\u00e4d #2"]
START = datetime(2027, 1, 15, 7)


def random_calendar(rng):
    def window(most_hours):
        start = START + timedelta(hours=rng.randint(-5, 80))
        return [start, start + timedelta(hours=rng.randint(0, most_hours))]

    further = {
        "shifts": rng.choice(["Mon-Fri 6-9, 09:15-14:00", "Mon-Sun 22-10"]),
        "holidays": [window(0)[0]],
        "overtime": [window(9)],
        "agv_downtime": [window(3)],
        "mb_shifts": "Mon-Fri 7-9",
    }
    chosen = {key: value for key, value in further.items() if rng.random() < 0.5}
    return {"start": START, "time_unit": rng.choice(["s", "min", "h"]), **chosen}


def random_scenario(rng):
    book = random_book(rng, most_jobs=4, longest=rng.choice([1, 6, 20]))
    for more in (random_progress(rng, book), random_variation(rng), random_calendar(rng)):
        book |= more if rng.random() < 0.5 else {}
    if "first" not in book and rng.random() < 0.5:
        book["names"] = rng.sample(ODD_NAMES, len(book["pa"]))
    has_due_dates = any(due is not None for due in book.get("due", ()))
    book["objective"] = rng.choice(list(OBJECTIVES)[: 5 if has_due_dates else 2])
    book["split"] = sum(book.get("quantity", ())) < 8 and rng.random() < 0.4
    labels = {key: rng.choice(["", *ODD_NAMES]) for key in ("name", "ma_name", "mb_name")}
    return cellsim.Scenario(**book, **labels)


def commands(rng, cell):
    """Each command, and whether it may refuse this cell with a message."""
    way = rng.choice([[], ["--optimizer", "spt"], ["--optimizer", "neh"], ["--rule", "fifo"]])
    source = ["cell.toml", "--seed", 1]
    few = ["-n", 5, "--workers", 1]
    picture = f"picture.{rng.choice(['png', 'svg', 'pdf'])}"
    until = START + timedelta(hours=1) if cell.start else 5
    job = rng.choice(cell.as_sequenced.names)
    yield ["run", *source, *way, "--out", "out", "--utilisation", picture, "--why", job], False
    yield ["run", *source, *way, "--plan", "plan.xlsx", "--trace", "t.jsonl", "--json"], False
    yield ["run", *source, "--previous", "plan.xlsx", "--keep-until", until, "--out", "2"], False
    yield ["run", *source, "--rule", rng.choice(list(RULES)), "--timetable", "t.xlsx"], True
    for timetable in ("out/timetable.csv", "t.jsonl"):
        yield ["check", *source, timetable], False
    yield ["solve", *source, *way], False
    yield ["animate", *source, "-o", "clip.gif", "--seconds", 0.1, "--width", 320], False
    yield ["animate", *source, "-o", "page.html", "--stream", 3], True
    yield ["compare", *source, *few, "--optimizer", "given,auto", "--gantt", picture], False
    plan = ["--plan", "promises.xlsx"] if cell.as_sequenced.is_order_book else []
    outputs = ["--table", f"table.{rng.choice(['csv', 'xlsx'])}", "--plot", picture]
    yield ["replicate", *source, *way, *few, "--deadline", 20, *outputs, *plan], False
    yield ["sweep", *source, *few, "--vary", "buffers.bb=0,inf", *outputs], False
    yield ["flow", *source, "--time-limit", 0.1, "--workers", 1, *outputs], True
    for command, *more in (["compare", *few], ["replicate", *few], ["solve"]):
        yield [command, *source, *more, "--json"], False


@pytest.mark.parametrize("seed", [*range(9), 22])
def test_every_command_ends_well_or_with_a_message(cli, seed):
    rng = random.Random(seed)
    cell = random_scenario(rng)
    assert cellsim.load(cellsim.save_scenario(cell, "cell.toml")).jobs.equals(cell.jobs)
    for arguments, may_refuse in commands(rng, cell):
        done = cli(*arguments)
        is_refused = done.exit_code == 2 and "Error: " in done.stderr
        assert done.exit_code == 0 or (may_refuse and is_refused), (arguments, done.output)
    cellsim.save_worksheet(cell.nominal(), "sheet.xlsx", answer_key="key.xlsx")
    assert cellsim.check(cell.nominal(), "key.xlsx").ok
    assert not list(Path().rglob(".cellsim-*"))
