"""What lots, set-ups and dates cost in a run: python benchmarks/order_book_speed.py"""

import random
import tempfile
from pathlib import Path

from processes import side_by_side
from report import judged, print_table
from speed import T_AB, T_BA, write_table

HEADER = "job,pa,pb,quantity,family,setup_a,setup_b,release,due\n"


def write_book(folder, parts, quantity):
    rng, path = random.Random(parts), folder / f"book-{parts}-{quantity}.csv"
    with path.open("w") as file:
        file.write(HEADER)
        for job in range(parts // quantity):
            pa, pb, setup_a, setup_b = (rng.randint(1, 99) for _ in range(4))
            release = rng.randint(0, 50 * quantity * job)
            due = release + rng.randint(0, 500 * quantity)
            family = rng.randrange(8)
            file.write(
                f"J{job},{pa},{pb},{quantity},F{family},{setup_a},{setup_b},{release},{due}\n"
            )
    return str(path)


def run(table):
    return ["-m", "cellsim", "run", table, "--t-ab", T_AB, "--t-ba", T_BA, "--optimizer", "given"]


def main(folder):
    plain = write_table(folder, 200_000)
    pairs = {
        "200,000 parts in lots of 100 / plain jobs": (write_book(folder, 200_000, 100), plain, 1.5),
        "200,000 parts in lots of 5 / plain jobs": (write_book(folder, 200_000, 5), plain, 1.5),
        "200,000 parts in lots of 1 / plain jobs": (write_book(folder, 200_000, 1), plain, 1.5),
        "1,000,000 parts / 100,000, in lots of 100": (
            write_book(folder, 1_000_000, 100),
            write_book(folder, 100_000, 100),
            12,
        ),
    }
    rows = []
    for label, (first, second, most) in pairs.items():
        top, bottom = side_by_side([run(first), run(second)], 3)
        times = f"{top.seconds:.2f} / {bottom.seconds:.2f}"
        rows.append([label, times, *judged(top.seconds / bottom.seconds, most=most)])
    print_table(["measure", "seconds", "result", "target", "verdict"], rows)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
