"""The cell's SimPy processes. A job is its position in the sequence, and times are ticks."""

from collections.abc import Sequence

import simpy
from simpy.events import ProcessGenerator

from cellsim.simulation.buffer import Buffer
from cellsim.simulation.recorder import Log


def loading_station(
    env: simpy.Environment, job_count: int, outlet: Buffer, log_ready: Log
) -> ProcessGenerator:
    """Lines up every job for Ma when the run begins."""
    yield env.timeout(0)
    for job in range(job_count):
        log_ready(job)
        outlet.put(job)


def machine(
    env: simpy.Environment,
    durations: Sequence[int],
    inlet: Buffer,
    outlet: Buffer,
    log_start: Log,
    log_finish: Log,
) -> ProcessGenerator:
    """Ma or Mb: takes the next job, works on it, and passes it on."""
    while True:
        if not inlet.jobs:
            yield inlet.arrival()
        job = inlet.jobs.popleft()
        log_start(job)
        yield env.timeout(durations[job])
        log_finish(job)
        outlet.put(job)


def agv(
    env: simpy.Environment,
    t_ab: int,
    t_ba: int,
    ba: Buffer,
    bb: Buffer,
    log_depart: Log,
    log_arrive: Log,
    log_return: Log,
) -> ProcessGenerator:
    """Waits at Ba, carries one job to Bb, and drives back empty."""
    while True:
        if not ba.jobs:
            yield ba.arrival()
        job = ba.jobs.popleft()
        log_depart(job)
        yield env.timeout(t_ab)
        log_arrive(job)
        bb.put(job)
        yield env.timeout(t_ba)
        log_return(job)


def unloading_station(inlet: Buffer, log_deliver: Log) -> ProcessGenerator:
    """Takes each finished job out of the cell."""
    while True:
        if not inlet.jobs:
            yield inlet.arrival()
        log_deliver(inlet.jobs.popleft())
