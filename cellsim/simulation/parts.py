"""The cell's SimPy processes. A job is its position in the sequence, and times are ticks."""

import simpy
from simpy.events import ProcessGenerator

from cellsim.simulation.buffer import Buffer
from cellsim.simulation.lane import Lane
from cellsim.simulation.operations import Work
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
    work: Work, inlet: Buffer, outlet: Buffer, log_start: Log, log_finish: Log
) -> ProcessGenerator:
    """Ma or Mb: takes the next job, works on it, and holds it until it can pass it on."""
    while True:
        if not inlet.jobs:
            yield inlet.arrival()
        job = inlet.take()
        log_start(job)
        yield work(job)
        log_finish(job)
        if (blocked := outlet.put(job)) is not None:
            yield blocked


def vehicle(
    way_out: Lane,
    way_back: Lane,
    ba: Buffer,
    bb: Buffer,
    free_places: Buffer | None,
    log_depart: Log,
    log_arrive: Log,
    log_return: Log,
) -> ProcessGenerator:
    """Waits at Ba, carries one job to Bb, and drives back empty.

    Under reserved dispatch it first claims one of ``free_places``.
    """
    while True:
        if free_places is not None:
            while not free_places.jobs:
                yield free_places.arrival()
            free_places.take()
        while not ba.jobs:  # another vehicle may have been quicker
            yield ba.arrival()
        job = ba.take()
        log_depart(job)
        yield from way_out.trip(job)
        log_arrive(job)
        if (blocked := bb.put(job)) is not None:
            yield blocked
        yield from way_back.trip(job)
        log_return(job)


def unloading_station(inlet: Buffer, log_deliver: Log) -> ProcessGenerator:
    """Takes each finished job out of the cell."""
    while True:
        if not inlet.jobs:
            yield inlet.arrival()
        log_deliver(inlet.take())
