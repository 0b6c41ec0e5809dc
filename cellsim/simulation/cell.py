"""Wires the parts together: loading station, Ma, Ba, AGV, Bb, Mb, unloading station."""

import simpy
from simpy.events import ProcessGenerator

from cellsim.model.realization import Realization
from cellsim.model.scenario import Scenario
from cellsim.model.times import RESOURCE_OF
from cellsim.model.trace import FAIL_AND_REPAIRED, Step, Trace
from cellsim.simulation.buffer import Buffer
from cellsim.simulation.lane import Lane
from cellsim.simulation.operations import work_for
from cellsim.simulation.parts import loading_station, machine, unloading_station, vehicle
from cellsim.simulation.recorder import Log, Recorder


def simulate(day: Realization, scenario: Scenario, jobs: tuple[str, ...]) -> Trace:
    """Run the jobs through the cell in the order in which they are listed."""
    env = simpy.Environment()
    recorder = Recorder(env)
    for process in cell_processes(env, day, scenario, recorder):
        env.process(process)
    env.run()
    return recorder.trace(jobs)


def cell_processes(
    env: simpy.Environment, day: Realization, scenario: Scenario, recorder: Recorder
) -> list[ProcessGenerator]:
    """The cell's processes. The order in which they are started does not matter."""
    log, job_count = recorder.log_for, len(day.operations["pa"].work)
    raw, finished = Buffer(env), Buffer(env)
    ba = Buffer(env, log(Step.BA_ENTER), scenario.ba)
    bb = Buffer(env, log(Step.BB_ENTER), scenario.bb)
    work = {}
    for name, resource in RESOURCE_OF.items():
        windows, logs = (
            scenario.downtime_ticks[resource].tolist(),
            map(log, FAIL_AND_REPAIRED[resource]),
        )
        work[name] = work_for(env, day.operations[name], windows, *logs)
    way_out, way_back = Lane(env, work["t_ab"]), Lane(env, work["t_ba"])
    trip_logs = log(Step.AGV_DEPART), log(Step.AGV_ARRIVE), log(Step.AGV_RETURN)
    mb_logs, free_places = [log(Step.MB_START), log(Step.MB_FINISH)], None
    if scenario.reserves:
        free_places = Buffer(env)
        free_places.jobs.extend(range(min(scenario.bb or 1, job_count)))
        # A place in Bb is free once its job starts on Mb. With no Bb, the place is Mb itself.
        frees = 0 if scenario.bb else 1
        mb_logs[frees] = _freeing(free_places, mb_logs[frees])
    return [
        loading_station(env, job_count, raw, log(Step.READY)),
        machine(work["pa"], raw, ba, log(Step.MA_START), log(Step.MA_FINISH)),
        *(
            vehicle(way_out, way_back, ba, bb, free_places, *trip_logs)
            for _ in range(scenario.agv_count)
        ),
        machine(work["pb"], bb, finished, *mb_logs),
        unloading_station(finished, log(Step.DELIVER)),
    ]


def _freeing(free_places: Buffer, log: Log) -> Log:
    def log_and_free(job: int) -> None:
        log(job)
        free_places.put(job)

    return log_and_free
