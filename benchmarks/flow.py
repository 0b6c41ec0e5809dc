"""Flows beside a hand-written SimPy model: python benchmarks/flow.py

With --coverage it counts instead how often the intervals hold the exact value. That takes about
ten minutes.
"""

import math
import random
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from statistics import median

import simpy
from processes import measure_once, side_by_side
from report import judged, print_table

import cellsim

PRODUCTS = [(4, 4), (10, 8), (17, 14)]
T_AB, T_BA, CV, INTERVAL = 3, 2, 0.5, 11.5
VARIED = {f"{name}_variation": {"cv": CV} for name in ("ma", "mb")}
CELL = cellsim.Scenario(
    *zip(*PRODUCTS, strict=True), t_ab=T_AB, t_ba=T_BA, interval=INTERVAL, **VARIED
)
EXPONENTIAL = {f"{name}_variation": {"distribution": "exponential"} for name in ("ma", "agv", "mb")}


def in_simpy(parts, seed):  # noqa: C901 (each SimPy process is a small function in it)
    """The mean lead time. It logs nothing, and measures nothing else."""
    env = simpy.Environment()
    rng = random.Random(seed)
    sigma = math.log1p(CV**2) ** 0.5
    loading, ba, bb = (simpy.Store(env) for _ in range(3))

    def about(nominal):
        return env.timeout(nominal * rng.lognormvariate(-(sigma**2) / 2, sigma))

    def arrivals():
        while True:
            loading.put((env.now, *rng.choice(PRODUCTS)))
            yield env.timeout(rng.expovariate(1 / INTERVAL))

    def ma():
        while True:
            job = yield loading.get()
            yield about(job[1])
            ba.put(job)

    def agv():
        while True:
            job = yield ba.get()
            yield env.timeout(T_AB)
            bb.put(job)
            yield env.timeout(T_BA)

    def mb():
        total = 0
        for _ in range(parts):
            job = yield bb.get()
            yield about(job[2])
            total += env.now - job[0]
        return total / parts

    for process in (arrivals, ma, agv):
        env.process(process())
    return env.run(env.process(mb()))


def timed(work):
    started = time.perf_counter()
    return work(), time.perf_counter() - started


def speed():
    overloaded = CELL.replace(setup_a=[3, 3, 3], interval=9)
    flows = {
        "fifo": (CELL, "fifo", 100),
        "spt": (CELL, "spt", 0.5),
        "same-family, with a queue that grows without end": (overloaded, "same-family", 0.5),
    }
    ratios = {label: [] for label in flows}
    for seed in range(5):
        lead_time, seconds = timed(partial(in_simpy, 100_000, seed))
        for label, (cell, rule, _) in flows.items():
            found, ours = timed(
                partial(cellsim.flow, cell, rule, seed=seed, workers=1, time_limit=4)
            )
            ratios[label].append(found.parts / ours / (100_000 / seconds))
            if label == "fifo" and abs(lead_time / found.lead_time.mean - 1) > 0.2:
                raise SystemExit(f"The lead times differ: {lead_time} and {found.lead_time}")
    return [
        [f"parts a second / SimPy's, {label}", *judged(median(ratios[label]), least=least)]
        for label, (_, _, least) in flows.items()
    ]


def commands():
    curve = [
        "-m",
        "cellsim",
        "flow",
        "pallet-loop",
        "--vary",
        "loading.pallets=1..12",
        "--workers",
        "1",
    ]
    ours, gearbox = side_by_side([curve, ["-m", "cellsim", "run", "gearbox"]], 5)
    endless = ["-m", "cellsim", "flow", "near-full-load", "--precision", "0.001%", "--workers", "1"]
    short, long = (measure_once([*endless, "--time-limit", limit]) for limit in ("4", "40"))
    return [
        [
            "twelve-point pallet curve / `run gearbox`",
            *judged(ours.seconds / gearbox.seconds, most=10),
        ],
        ["peak memory after 40 s / after 4 s", *judged(long.megabytes / short.megabytes, most=1.1)],
    ]


def covers(cell, rule, precision, exact, seed):
    found = cellsim.flow(cell, rule, precision=precision, seed=seed, workers=1, time_limit=600)
    low, high = found.lead_time.ci
    return low <= exact <= high


def coverage():
    line = cellsim.Scenario([0.9], [0.9], t_ab=0.9, interval=1, **EXPONENTIAL)
    two_kinds = cellsim.Scenario([0.3, 1.5], [0, 0], interval=1)
    wait = (0.3**2 + 1.5**2) / 2 / 2
    cobham = 0.9 + (wait / (1 - 0.15) + wait / ((1 - 0.15) * (1 - 0.9))) / 2
    cases = {
        "three exponential stations (Jackson), to 1%": (line, "fifo", "1%", 3 * 0.9 / 0.1),
        "two products under spt (Cobham), to 10%": (two_kinds, "spt", "10%", cobham),
    }
    with ProcessPoolExecutor() as pool:
        return [
            [label, *judged(sum(pool.map(partial(covers, *case), range(100))), least=90)]
            for label, case in cases.items()
        ]


if __name__ == "__main__":
    rows = coverage() if "--coverage" in sys.argv else speed() + commands()
    print_table(["measure", "result", "target", "verdict"], rows)
