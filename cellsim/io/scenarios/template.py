"""A workbook to fill in, with a few rows that show how."""

from datetime import date, timedelta
from pathlib import Path

from cellsim.io.write.xlsx_file import TableToWrite, write_workbook


def write_template(path: Path, start: date) -> None:
    """Write sheets for orders, parts and changeovers. The orders are due soon after ``start``."""
    today = date(start.year, start.month, start.day)
    soon, later = (today + timedelta(days) for days in (1, 2))
    orders = TableToWrite(
        "Orders",
        ("Order", "Part", "Quantity", "Due", "Release", "Weight"),
        [
            ("WO-101", "Shaft", 40, later, today, 1),
            ("WO-102", "Cover", 25, soon, None, 2),
            ("WO-103", "Flange", 60, later, None, 1),
        ],
    )
    parts = TableToWrite(
        "Parts",
        ("Part", "Family", "Ma (min/pc)", "Mb (min/pc)", "Ma set-up (min)", "Mb set-up (min)"),
        [
            ("Shaft", "steel", 4, 7, 30, 20),
            ("Cover", "alu", 9, 3, 15, 10),
            ("Flange", "steel", 6, 5, 30, 20),
        ],
    )
    changeovers = TableToWrite(
        "Changeovers",
        ("Machine", "From family", "To family", "Time (min)"),
        [("Ma", "steel", "alu", 25), ("Ma", "alu", "steel", 40)],
    )
    write_workbook(path, [orders, parts, changeovers])
