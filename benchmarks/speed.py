"""cellsim's speed and memory beside its peers: python benchmarks/speed.py

Needs the benchmarks extra, and Linux or macOS for the memory figures.
"""

import random
import tempfile
from pathlib import Path

from processes import measure_once, side_by_side
from report import judged, print_table

T_AB, T_BA = "25", "20"
PEERS = str(Path(__file__).with_name("peer_models.py"))


def write_table(folder, count):
    rng, path = random.Random(count), folder / f"{count}.csv"
    with path.open("w") as file:
        file.write("job,pa,pb\n")
        file.writelines(f"J{j},{rng.randint(1, 99)},{rng.randint(1, 99)}\n" for j in range(count))
    return str(path)


def main(folder):
    table = {n: write_table(folder, n) for n in (10, 10_000, 100_000, 200_000, 1_000_000)}

    def cellsim(count, *more):
        cell = ["--t-ab", T_AB, "--t-ba", T_BA, "--optimizer", "given"]
        return ["-m", "cellsim", "run", table[count], *cell, *more]

    def peer(name):
        return [PEERS, name, table[200_000], T_AB, T_BA]

    ours, simpy = side_by_side([cellsim(200_000), peer("simpy")], 7)
    salabim, ciw = side_by_side([peer("salabim"), peer("ciw")], 1)
    models = {"cellsim run": ours, "hand-written SimPy": simpy, "salabim": salabim, "Ciw": ciw}
    if len({model.makespan for model in models.values()}) != 1:
        raise SystemExit(f"The makespans differ: {models}")
    print_table(
        ["200,000 jobs", "seconds", "times SimPy", "peak MB"],
        [
            [name, f"{m.seconds:.2f}", f"{m.seconds / simpy.seconds:.2f}", f"{m.megabytes:.0f}"]
            for name, m in models.items()
        ],
    )

    chart = ["--gantt", str(folder / "gantt.png")]
    pairs = {
        "1,000,000 jobs / 100,000 jobs": (cellsim(1_000_000), cellsim(100_000), 3, 12),
        "`run gearbox` / importing numpy, simpy, pydantic": (
            ["-m", "cellsim", "run", "gearbox"],
            ["-c", "import numpy, simpy, pydantic"],
            21,
            3,
        ),
        "chart of 10,000 jobs / of 10": (cellsim(10_000, *chart), cellsim(10, *chart), 5, 5),
    }
    rows = [["200,000 jobs: cellsim / SimPy", "", *judged(ours.seconds / simpy.seconds, most=1.05)]]
    rows.append(["peak memory, 200,000 jobs", "", *judged(ours.megabytes, most=200, unit=" MB")])
    for label, (first, second, rounds, most) in pairs.items():
        top, bottom = side_by_side([first, second], rounds)
        times = f"{top.seconds:.2f} / {bottom.seconds:.2f}"
        rows.append([label, times, *judged(top.seconds / bottom.seconds, most=most)])
    memory = measure_once(cellsim(1_000_000)).megabytes
    rows.append(["peak memory, 1,000,000 jobs", "", *judged(memory, most=1000, unit=" MB")])
    print_table(["measure", "seconds", "result", "target", "verdict"], rows)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
