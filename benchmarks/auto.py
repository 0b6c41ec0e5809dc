"""auto on many fresh cells, on huge ones, and against its time limit: python benchmarks/auto.py"""

import time
from itertools import product
from statistics import median

from hard_families import FAMILIES
from report import judged, print_table

import cellsim

SIZES, SEEDS = (21, 51, 201, 1001), range(1000, 1020)


def timed(cell, **options):
    started = time.perf_counter()
    solution = cellsim.solve(cell, **options)
    return solution, time.perf_counter() - started


def in_hundredths(cell):
    return cellsim.Scenario(
        cell.pa / 100, cell.pb / 100, t_ab=cell.t_ab / 100, t_ba=cell.t_ba / 100
    )


def fresh_cells():
    rows = []
    for family in FAMILIES:
        runs = [timed(cellsim.generate(family, *each)) for each in product(SIZES, SEEDS)]
        seconds = [seconds for _, seconds in runs]
        proved = f"{sum(solution.optimal for solution, _ in runs)} of {len(runs)}"
        rows.append([family, proved, f"{median(seconds):.3f}", f"{max(seconds):.2f}"])
    print_table(["family", "proved", "median s", "longest s"], rows)


def extremes():
    solution, seconds = timed(cellsim.generate("uniform", 100_000))
    label = f"gap on 100,000 uniform jobs, after {seconds:.2f} s"
    rows = [[label, *judged(100 * solution.gap, most=0.1, unit="%")]]
    cells = [cellsim.generate(family, 201) for family in FAMILIES]
    whole, decimal = (sum(timed(c)[1] for c in each) for each in (cells, map(in_hundredths, cells)))
    rows.append(["time in hundredths / in whole numbers", *judged(decimal / whole, most=1.2)])
    # Even numbers whose half sum is odd have no split, and no bound can tell.
    hard = {
        "63 jobs": cellsim.reduction_cell([2 * i * i for i in range(1, 60)] + [2]),
        "100,000 jobs": cellsim.generate("bimodal", 100_000),
        "1,000,000 jobs": cellsim.generate("bimodal", 1_000_000),
    }
    for (size, cell), limit in product(hard.items(), (1, 10)):
        label = f"time taken / limit of {limit} s, {size}"
        rows.append([label, *judged(timed(cell, time_limit=limit)[1] / limit, most=1.1)])
    print_table(["measure", "result", "target", "verdict"], rows)


if __name__ == "__main__":
    extremes()
    fresh_cells()
