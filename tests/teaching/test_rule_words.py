"""Whoever follows a sheet's sentences to the letter gets its key."""

import re

import openpyxl
import pytest

import cellsim
from cellsim.rules.table import EVENTS

CELLS = [
    {},
    {"ba": 0, "bb": 0},
    {"ba": 1, "bb": 1, "dispatch": "reserved"},
    {"agv_count": 2, "t_ab": 9, "bb": 1},
    {"pallets": 2},
    {"pallets": 4, "loading_time": 6, "unloading_time": 7, "ba": 0},
]
INSTANT_OF = {has_done: instant for instant, (_, has_done) in EVENTS.items()}
TIME = re.compile(
    rf"(?:when|(\w+) after) (it|the job before|the job (\d) rows before) ({'|'.join(INSTANT_OF)})"
)


def rows_of_the_key(cell):
    cellsim.save_worksheet(cell, answer_key="key.xlsx")
    return list(openpyxl.load_workbook("key.xlsx").active.values)


def text_of(rows):
    return " ".join(row[0] for row in rows if row[0] and row[1] is None)


@pytest.mark.parametrize("settings", CELLS, ids=str)
def test_the_words_give_the_key(settings):
    rows = rows_of_the_key(cellsim.load("gearbox").replace(**settings))
    titles, *jobs = (row for row in rows if row[1] is not None)
    worked = []
    for job in jobs:
        key = dict(zip(titles, job, strict=True))
        worked.append({})
        for instant, rule in re.findall(r"(\w+): the job ([^.]*)", text_of(rows)):
            times = [0]
            for work, who, count, has_done in TIME.findall(rule):
                back = int(count or who != "it")
                if back < len(worked):
                    times.append(worked[-1 - back][INSTANT_OF[has_done]] + key.get(work, 0))
            worked[-1][instant] = max(times)
        shown = titles[titles.index("L" if "L" in titles else "S_a") :]
        assert {name: worked[-1][name] for name in shown} == {name: key[name] for name in shown}


def test_only_the_rules_in_use_are_stated():
    plain = text_of(rows_of_the_key(cellsim.load("gearbox")))
    assert "carries one job at a time" in plain
    assert not re.search("pallet|place|loading|set-up|vehicles", plain)
    tight = text_of(rows_of_the_key(cellsim.load("gearbox").replace(ba=0, pallets=3)))
    assert "Ba has no place, and Bb always has room" in tight
    assert "3 pallets" in tight
