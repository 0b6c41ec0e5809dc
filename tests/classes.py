"""Plays the students of a class: reads their sheets in ``set``, and hands them in to ``in``."""

from pathlib import Path

import openpyxl

import cellsim

INSTANTS = ("S_a", "F_a", "T_a", "T_b", "S_b", "F_b")


def assigned(task="timetable", count=3, folder="set", seed=4711, **more):
    Path("class.txt").write_text("".join(f"s{n:03}\n" for n in range(1, count + 1)))
    return cellsim.assign("class.txt", folder, task=task, seed=seed, **more)


def table_of(sheet, corner):
    """The cells under each title of the table whose first title is ``corner``."""
    rows = list(sheet.rows)
    top = next(at for at, row in enumerate(rows) if row[0].value == corner)
    end = next((at for at in range(top, len(rows)) if rows[at][0].value is None), len(rows))
    return {title.value: cells for title, *cells in zip(*rows[top:end], strict=True) if title.value}


def numbers_of(student, corner="job", folder="students"):
    sheet = openpyxl.load_workbook(f"set/{folder}/{student}.xlsx").active
    return {key: [cell.value for cell in cells] for key, cells in table_of(sheet, corner).items()}


def hand_in(student, columns, name=None, corner="job"):
    book = openpyxl.load_workbook(f"set/students/{student}.xlsx")
    for title, values in columns.items():
        for cell, value in zip(table_of(book.active, corner)[title], values, strict=False):
            cell.value = value
    path = Path("in", name or f"upload {student[::-1]}.xlsx")
    path.parent.mkdir(parents=True, exist_ok=True)
    book.save(path)


def by_hand(given, order=range(7), t_ba=None):
    rows, f_a, back, f_b = [], 0, 0, 0
    for job in order:
        s_a, f_a = f_a, f_a + given["pa"][job]
        t_a = max(f_a, back)
        t_b = t_a + given["t_ab"][job]
        back = t_b + (given["t_ba"][job] if t_ba is None else t_ba)
        s_b = max(t_b, f_b)
        f_b = s_b + given["pb"][job]
        rows.append((s_a, f_a, t_a, t_b, s_b, f_b))
    return dict(zip(INSTANTS, map(list, zip(*rows, strict=True)), strict=True))


def marks():
    return {row.student: row for row in cellsim.mark("set", "in").rows}
