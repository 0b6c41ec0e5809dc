"""Wires the parts together: loading station, Ma, Ba, AGV, Bb, Mb, unloading station."""

import simpy
from simpy.events import ProcessGenerator

from cellsim.model.times import Times
from cellsim.model.trace import Step, Trace
from cellsim.simulation.buffer import Buffer
from cellsim.simulation.parts import agv, loading_station, machine, unloading_station
from cellsim.simulation.recorder import Recorder


def simulate(times: Times, jobs: tuple[str, ...]) -> Trace:
    """Run the jobs through the cell in the order in which they are listed."""
    env = simpy.Environment()
    recorder = Recorder(env)
    for process in cell_processes(env, times, recorder):
        env.process(process)
    env.run()
    return recorder.trace(jobs)


def cell_processes(
    env: simpy.Environment, times: Times, recorder: Recorder
) -> list[ProcessGenerator]:
    """The cell's processes. The order in which they are started does not matter."""
    log = recorder.log_for
    raw, finished = Buffer(env), Buffer(env)
    ba, bb = Buffer(env, log(Step.BA_ENTER)), Buffer(env, log(Step.BB_ENTER))
    trip_logs = log(Step.AGV_DEPART), log(Step.AGV_ARRIVE), log(Step.AGV_RETURN)
    # A memoryview yields plain ints without keeping a million of them alive.
    pa, pb = times.pa.data, times.pb.data
    return [
        loading_station(env, len(times), raw, log(Step.READY)),
        machine(env, pa, raw, ba, log(Step.MA_START), log(Step.MA_FINISH)),
        agv(env, times.t_ab, times.t_ba, ba, bb, *trip_logs),
        machine(env, pb, bb, finished, log(Step.MB_START), log(Step.MB_FINISH)),
        unloading_station(finished, log(Step.DELIVER)),
    ]
