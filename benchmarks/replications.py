"""Replications beside a loop over a hand-written SimPy model: python benchmarks/replications.py"""

import math
import random
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import mean, median, stdev

import simpy
from processes import measure_once
from report import judged, print_table

import cellsim

CV, PLACES = 0.3, 2
VARIED = {f"{name}_variation": {"cv": CV} for name in ("ma", "agv", "mb")}


def one_day_in_simpy(jobs, t_ab, t_ba, rng):
    """It logs nothing, and gives only the makespan."""
    env, sigma = simpy.Environment(), math.log1p(CV**2) ** 0.5
    ba, bb = simpy.Store(env, PLACES), simpy.Store(env, PLACES)

    def about(nominal):
        return env.timeout(nominal * rng.lognormvariate(-(sigma**2) / 2, sigma))

    def ma():
        for job in jobs:
            yield about(job[0])
            yield ba.put(job)

    def agv():
        while True:
            job = yield ba.get()
            yield about(t_ab)
            yield bb.put(job)
            yield about(t_ba)

    def mb():
        for _ in jobs:
            job = yield bb.get()
            yield about(job[1])

    env.process(ma())
    env.process(agv())
    env.run(env.process(mb()))
    return env.now


def seconds_a_day(cell, rounds=7):
    """Medians for the SimPy loop and for cellsim, in turns. Their means must agree."""
    jobs, rng = list(zip(cell.pa.tolist(), cell.pb.tolist(), strict=True)), random.Random(1)
    theirs, ours, makespans = [], [], []
    for seed in range(rounds):
        started = time.perf_counter()
        makespans += [one_day_in_simpy(jobs, cell.t_ab, cell.t_ba, rng) for _ in range(1000)]
        theirs.append((time.perf_counter() - started) / 1000)
        started = time.perf_counter()
        found = cellsim.replicate(cell, replications=100_000, seed=seed, workers=1)
        ours.append((time.perf_counter() - started) / len(found))
    if abs(mean(makespans) - found.makespan.mean) > 4 * stdev(makespans) / len(makespans) ** 0.5:
        raise SystemExit(f"The means differ: {mean(makespans)} and {found.makespan}")
    return median(theirs), median(ours)


def seconds_by_workers(command, rounds=5):
    """Medians for one worker, for two, and for two commands at once that do half each."""

    def at_once(*endings):
        with ThreadPoolExecutor() as threads:
            runs = threads.map(measure_once, ([*command, *ending.split()] for ending in endings))
            return max(run.seconds for run in runs)

    ways = ["1 -n 5000000"], ["2 -n 5000000"], ["1 -n 2500000"] * 2
    turns = [[at_once(*way) for way in ways] for _ in range(rounds)]
    return map(median, zip(*turns, strict=True))


def robust_rows():
    for jobs in (10, 20, 50, 200):
        cells = [cellsim.generate("uniform", jobs, seed) for seed in range(3)]
        found = [cellsim.solve(c.replace(ba=PLACES, bb=PLACES, **VARIED), "robust") for c in cells]
        gains = [-each.outlook.difference.mean / each.outlook.makespan.mean for each in found]
        seconds = max(each.seconds for each in found)
        yield [str(jobs), f"{min(gains):.1%} to {max(gains):.1%}", f"{seconds:.1f}"]


def main(folder):
    cell = cellsim.generate("uniform", 50, 1)
    cell = cell.replace(ba=PLACES, bb=PLACES, optimizer="given", **VARIED)
    theirs, ours = seconds_a_day(cell)
    path = str(cellsim.save_scenario(cell, folder / "cell.toml"))
    command = ["-m", "cellsim", "replicate", path, "--seed", "1", "--workers"]
    one, two, apart = seconds_by_workers(command)
    million = measure_once([*command, "1", "-n", "1000000"])
    print_table(
        ["measure", "time", "result", "target", "verdict"],
        [
            [
                "one replication: SimPy loop / cellsim",
                f"{1e6 * theirs:,.0f} / {1e6 * ours:.1f} microseconds",
                *judged(theirs / ours, least=200),
            ],
            [
                "5,000,000 replications: one worker / two",
                f"{one:.1f} / {two:.1f} s",
                *judged(one / two, least=1.6),
            ],
            [
                "the same / two separate commands with half each",
                f"{one:.1f} / {apart:.1f} s",
                *(f"{one / apart:.2f}", "what the machine allows", ""),
            ],
            [
                "peak memory, 1,000,000 replications",
                f"{million.seconds:.1f} s",
                *judged(million.megabytes, most=500, unit=" MB"),
            ],
        ],
    )
    print_table(["jobs", "robust's mean is below auto's by", "longest s"], robust_rows())


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
