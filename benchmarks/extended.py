"""auto on cells with finite buffers, beside CP-SAT: python benchmarks/extended.py

Needs the benchmarks extra, and takes about five minutes.
"""

from itertools import product
from statistics import mean

from report import judged, print_table

import cellsim

SECONDS, SEEDS, SEEDS_WITH_CP_SAT = 10, range(100, 110), 3


def uniform(jobs, seed, **equipment):
    return cellsim.generate("uniform", jobs, seed).replace(**equipment)


def beside_cp_sat():
    rows = []
    for jobs, places in product((50, 200), (0, 1, 2)):
        cells = [uniform(jobs, seed, ba=places, bb=places) for seed in SEEDS]
        ours = [cellsim.solve(cell, time_limit=SECONDS) for cell in cells]
        pairs = [
            (found, cellsim.solve(found.scenario, "cp-sat", time_limit=SECONDS))
            for found in ours[:SEEDS_WITH_CP_SAT]
        ]
        rows.append(
            [
                f"{jobs} jobs, buffers of {places}",
                f"{sum(found.optimal for found in ours)} of {len(ours)}",
                f"{mean(found.seconds for found in ours):.2f}",
                f"{mean(found.gap for found in ours):.3%}",
                f"{mean(peer.makespan / found.lower_bound - 1 for found, peer in pairs):.3%}",
                f"{sum(found.makespan > peer.makespan for found, peer in pairs)} of {len(pairs)}",
            ]
        )
    print_table(["cell", "proved", "mean s", "mean gap", "CP-SAT's gap", "worse than CP-SAT"], rows)


def exact_cases():
    breaks = {f"{name}_downtime": [[150, 200], [400, 430]] for name in ("ma", "agv", "mb")}
    small = [
        cellsim.generate(family, 10, seed).replace(ba=places, bb=places, agv_count=count, **down)
        for family, seed, places, count, down in product(
            ("uniform", "narrow", "correlated", "bimodal"), range(2), (0, 1), (1, 2), ({}, breaks)
        )
    ]
    large = [uniform(500, seed, ba=0, bb=0, dispatch="reserved") for seed in SEEDS]
    rows = []
    for label, cells in (("of 10 jobs", small), ("of 500 jobs, bufferless and reserved", large)):
        solutions = [cellsim.solve(cell, time_limit=6 * SECONDS) for cell in cells]
        longest = max(each.seconds if each.optimal else float("inf") for each in solutions)
        rows.append(
            [
                f"slowest proof in {len(cells)} cells {label}",
                *judged(longest, most=SECONDS, unit=" s"),
            ]
        )
    print_table(["measure", "result", "target", "verdict"], rows)


if __name__ == "__main__":
    exact_cases()
    beside_cp_sat()
