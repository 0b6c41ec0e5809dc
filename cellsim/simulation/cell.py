"""Wires the parts together: loading station, Ma, Ba, AGV, Bb, Mb, unloading station."""

import simpy
from simpy.events import ProcessGenerator

from cellsim.model.equipment import Equipment
from cellsim.model.times import Times
from cellsim.model.trace import Step, Trace
from cellsim.simulation.buffer import Buffer
from cellsim.simulation.downtime import work_around
from cellsim.simulation.parts import loading_station, machine, unloading_station, vehicle
from cellsim.simulation.recorder import Log, Recorder


def simulate(times: Times, equipment: Equipment, jobs: tuple[str, ...]) -> Trace:
    """Run the jobs through the cell in the order in which they are listed."""
    env = simpy.Environment()
    recorder = Recorder(env)
    for process in cell_processes(env, times, equipment, recorder):
        env.process(process)
    env.run()
    return recorder.trace(jobs)


def cell_processes(
    env: simpy.Environment, times: Times, equipment: Equipment, recorder: Recorder
) -> list[ProcessGenerator]:
    """The cell's processes. The order in which they are started does not matter."""
    log = recorder.log_for
    raw, finished = Buffer(env), Buffer(env)
    ba = Buffer(env, log(Step.BA_ENTER), equipment.ba)
    bb = Buffer(env, log(Step.BB_ENTER), equipment.bb)
    on_ma, drive, on_mb = (work_around(env, windows) for windows in equipment.downtime.values())
    trip_logs = log(Step.AGV_DEPART), log(Step.AGV_ARRIVE), log(Step.AGV_RETURN)
    mb_logs, free_places = [log(Step.MB_START), log(Step.MB_FINISH)], None
    if equipment.reserves:
        free_places = Buffer(env)
        free_places.jobs.extend(range(min(equipment.bb or 1, len(times))))
        # A place in Bb is free once its job starts on Mb. With no Bb, the place is Mb itself.
        frees = 0 if equipment.bb else 1
        mb_logs[frees] = _freeing(free_places, mb_logs[frees])
    # A memoryview yields plain ints without keeping a million of them alive.
    pa, pb = times.pa.data, times.pb.data
    return [
        loading_station(env, len(times), raw, log(Step.READY)),
        machine(on_ma, pa, raw, ba, log(Step.MA_START), log(Step.MA_FINISH)),
        *(
            vehicle(drive, times.t_ab, times.t_ba, ba, bb, free_places, *trip_logs)
            for _ in range(equipment.vehicles)
        ),
        machine(on_mb, pb, bb, finished, *mb_logs),
        unloading_station(finished, log(Step.DELIVER)),
    ]


def _freeing(free_places: Buffer, log: Log) -> Log:
    def log_and_free(job: int) -> None:
        log(job)
        free_places.put(job)

    return log_and_free
