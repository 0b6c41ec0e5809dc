"""All bounds and pruning rules against every order: python benchmarks/no_false_proof.py [CELLS]

The cells are random mixes of all features and objectives, of up to seven jobs. It stops at the
first fault, and prints the cell. Needs the test extra; 20,000 cells take about 15 minutes.
"""

import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

from exhaustive import check_random_cells

CELLS_A_SEED = 250
FIRST_SEED = 1_000  # the tests have the lower ones


def check(seed):
    return sum(1 for _ in check_random_cells(CELLS_A_SEED, most_jobs=7, seed=seed))


if __name__ == "__main__":
    cells = int(sys.argv[1]) if len(sys.argv) > 1 else 20_000
    seeds = range(FIRST_SEED, FIRST_SEED - cells // -CELLS_A_SEED)
    with ProcessPoolExecutor() as pool:
        print(f"{sum(pool.map(check, seeds)):,} cells: no false bound, and no false proof")
