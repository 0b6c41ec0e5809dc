"""Who proves what within one time limit: python benchmarks/sequencing.py [PLOT.png]

Needs the benchmarks extra, and takes about ten minutes.
"""

import json
import subprocess
import sys
from itertools import product
from pathlib import Path
from statistics import median

from hard_families import FAMILIES
from matplotlib.figure import Figure
from peer_solvers import SOLVERS
from report import print_table

SIZES, SEED, SECONDS = (20, 50, 200, 1000), 2026, 10
PEERS = str(Path(__file__).with_name("peer_solvers.py"))
COLOURS = ("#117733", "#332288", "#CC6677", "#999933")


def attempt(solver, family, jobs):
    """The makespan and the seconds of a proof within the limit, or None."""
    command = [sys.executable, PEERS, solver, family, str(jobs), str(SEED), str(SECONDS)]
    try:
        done = subprocess.run(command, capture_output=True, check=True, timeout=SECONDS + 4)
    except subprocess.TimeoutExpired:
        return None
    makespan, proved, seconds = json.loads(done.stdout.splitlines()[-1])
    return (makespan, seconds) if proved and seconds <= SECONDS else None


def plot(times, total, path):
    figure = Figure(figsize=(8, 4.2), layout="constrained")
    ax = figure.subplots()
    for (solver, seconds), colour in zip(times.items(), COLOURS, strict=True):
        counts = [*range(len(seconds) + 1), len(seconds)]
        label = f"{solver}: {len(seconds)}"
        ax.step([0, *sorted(seconds), SECONDS], counts, where="post", c=colour, lw=2, label=label)
    ax.set(xscale="log", xlim=(0.001, SECONDS), ylim=(0, total + 1), yticks=range(0, total + 1, 6))
    ax.set(xlabel="Seconds", ylabel=f"Cells proved optimal, of {total}")
    ax.xaxis.set_major_formatter("{x:g}")
    ax.spines[["top", "right"]].set_visible(False)
    ax.grid(color="#E4E7EB")
    ax.legend(loc="upper left")
    figure.savefig(path, dpi=110)


def main():
    cells = list(product(FAMILIES, SIZES))
    proofs = {solver: {} for solver in SOLVERS}
    for cell, solver in product(cells, SOLVERS):
        if proof := attempt(solver, *cell):
            proofs[solver][cell] = proof
        print(*cell, solver, proof, file=sys.stderr)
    for cell in cells:
        if len({proved[cell][0] for proved in proofs.values() if cell in proved}) > 1:
            raise SystemExit(f"The proved makespans of {cell} differ.")
    times = {solver: [seconds for _, seconds in each.values()] for solver, each in proofs.items()}
    rows = [
        [
            solver,
            str(len(proved)),
            *(str(sum(jobs == size for _, jobs in proved)) for size in SIZES),
            f"{median(times[solver]):.3f}" if proved else "",
            f"{sum(times[solver]) + SECONDS * (len(cells) - len(proved)):.1f}",
        ]
        for solver, proved in proofs.items()
    ]
    sizes = [f"{size:,} jobs" for size in SIZES]
    print_table(["solver", f"proved, of {len(cells)}", *sizes, "median s a proof", "total s"], rows)
    if sys.argv[1:]:
        plot(times, len(cells), sys.argv[1])


if __name__ == "__main__":
    main()
