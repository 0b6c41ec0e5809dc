"""How the time to read an export grows with its rows: python benchmarks/reading.py

The peer is pandas, which only splits the same files into cells.
"""

import csv
import logging
import random
import tempfile
import timeit
from datetime import date, timedelta
from pathlib import Path

import pandas as pd
import xlsxwriter
from report import judged, print_table

import cellsim

START = date(2027, 1, 11)
ORDER_TITLES = ["Order", "Part", "Qty", "Qty done", "Status", "Due", "Customer", "Price"]


def orders(count, rng):
    yield ORDER_TITLES
    for number in range(count):
        yield [
            f"WO-{number}",
            f"P{rng.randrange(count // 4)}",
            rng.randint(2, 9),
            rng.randint(0, 1),
            rng.choice(["Open", "Released", "Done"]),
            f"{START + timedelta(rng.randrange(300)):%d.%m.%Y}",
            f"Customer {rng.randrange(50)}",
            round(rng.uniform(1, 99), 2),
        ]


def routings(count, rng):
    yield ["Part", "Op", "Work centre", "Run time (min)", "Set-up (min)"]
    for part in range(count // 4):
        for step, machine in ((10, "Turn"), (20, "Mill")):
            yield [f"P{part}", step, machine, rng.randint(10, 99) / 10, rng.randint(5, 30)]


def save_csv(path, rows):
    with path.open("w", newline="") as file:
        csv.writer(file).writerows(rows)
    return path


def one_table(folder, count, rng):
    rows = list(orders(count, rng))
    rows[0] = [*ORDER_TITLES, "Turn (min)", "Mill (min)"]
    rows[1:] = [[*row, rng.randint(1, 20), rng.randint(1, 20)] for row in rows[1:]]
    return [save_csv(folder / "one.csv", rows)]


def two_files(folder, count, rng):
    return [
        save_csv(folder / "orders.csv", orders(count, rng)),
        save_csv(folder / "routings.csv", routings(count, rng)),
    ]


def two_sheets(folder, count, rng):
    with xlsxwriter.Workbook(folder / "book.xlsx") as book:
        for rows in (orders, routings):
            sheet = book.add_worksheet(rows.__name__)
            for number, row in enumerate(rows(count, rng)):
                sheet.write_row(number, 0, row)
    return [folder / "book.xlsx"]


def seconds_of_cellsim_and_pandas(paths):
    def ours():
        parts = paths[1] if paths[1:] else None
        cellsim.load(paths[0], parts=parts, start=START, strict=True)

    def theirs():
        for path in paths:
            if path.suffix == ".csv":
                pd.read_csv(path, dtype=str)
            else:
                pd.read_excel(path, sheet_name=None, engine="openpyxl")

    return [min(timeit.repeat(each, number=1, repeat=3)) for each in (ours, theirs)]


def main(folder):
    logging.disable()
    shapes = [
        ("one CSV file", one_table, 10_000),
        ("orders and routings in two CSV files", two_files, 10_000),
        ("the same in one workbook", two_sheets, 3_000),
    ]
    rows = []
    for label, make, count in shapes:
        (few, _), (many, peer) = (
            seconds_of_cellsim_and_pandas(make(folder, size, random.Random(size)))
            for size in (count, 10 * count)
        )
        figures = [f"{10 * count:,}", f"{many:.2f}", f"{many / peer:.1f}"]
        rows.append([label, *figures, *judged(many / few, most=12)])
    titles = ["export", "orders", "seconds", "times pandas", "times a tenth of the rows"]
    print_table([*titles, "target", "verdict"], rows)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
