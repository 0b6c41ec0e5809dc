"""auto on cells with finite buffers, beside CP-SAT: python benchmarks/extended.py

Needs the benchmarks extra, and takes about ten minutes.
"""

from functools import partial
from itertools import product
from statistics import mean
from timeit import repeat

import numpy as np
from report import judged, print_table

import cellsim
from cellsim.optimizers.general.beam.branching import Branching
from cellsim.optimizers.general.beam.guides import guide_for
from cellsim.optimizers.general.beam.passes import BeamPass
from cellsim.optimizers.search.evaluator import Evaluator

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


def gaps():
    kinds = {
        "bimodal, buffers of 1": ("bimodal", (20, 50, 200), {"ba": 1, "bb": 1}),
        "bimodal, buffers of 2": ("bimodal", (20, 50, 200), {"ba": 2, "bb": 2}),
        "bimodal, 3 pallets": ("bimodal", (20, 50), {"pallets": 3}),
        "uniform, no buffers": ("uniform", (20, 50), {"ba": 0, "bb": 0}),
        "uniform, buffers of 1, two vehicles": (
            "uniform",
            (20, 50),
            {"ba": 1, "bb": 1, "agv_count": 2},
        ),
        "equal, the paper's cell": ("equal", (1000,), {}),
    }
    rows = []
    for label, (family, sizes, equipment) in kinds.items():
        cells = [cellsim.generate(family, *each) for each in product(sizes, SEEDS[:3])]
        found = [cellsim.solve(cell.replace(**equipment), time_limit=SECONDS) for cell in cells]
        rows.append(
            [
                label,
                ", ".join(f"{size:,}" for size in sizes),
                f"{sum(each.optimal for each in found)} of {len(found)}",
                f"{max(each.gap for each in found):.1%}",
                f"{max(each.seconds for each in found):.1f}",
            ]
        )
    print_table(["cell", "jobs", "proved", "largest gap", "longest s"], rows)


def evaluator(cell):
    orders = np.random.default_rng(0).permuted(np.tile(np.arange(30), (4_000, 1)), axis=1)
    return partial(cellsim.Problem(cell).values, orders)


def searching(cell):
    guide = guide_for(Branching(Evaluator(cell)))
    return lambda: sum(BeamPass(guide, lambda: np.inf, lambda order: None, width=500).run())


def step_with_lots():
    """The same work on 30 single parts and on 30 lots; the best of nine turns each."""
    quantity = np.random.default_rng(0).integers(1, 2_001, 30)
    cells = {"unlimited": uniform(30, 0), "buffers of 2": uniform(30, 0, ba=2, bb=2)}
    rows = []
    for work, (label, cell) in product((searching, evaluator), cells.items()):
        single, lots = (
            min(repeat(work(each), number=1, repeat=9))
            for each in (cell, cell.replace(quantity=quantity))
        )
        rows.append([f"{work.__name__}, {label}", *judged(lots / single, most=3)])
    print_table(["lots of up to 2,000 / single parts", "result", "target", "verdict"], rows)


if __name__ == "__main__":
    step_with_lots()
    gaps()
    exact_cases()
    beside_cp_sat()
