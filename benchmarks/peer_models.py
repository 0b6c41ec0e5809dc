"""The paper's cell in other simulators: python peer_models.py simpy|salabim|ciw JOBS.csv T_AB T_BA

Each model reads the table, logs its events and prints the makespan. None checks its input or its
result. Imports are local so that each pays only for its own.
"""

import csv
import sys


def in_simpy(jobs, t_ab, t_ba):
    import simpy

    env = simpy.Environment()
    ba, bb, log = simpy.Store(env), simpy.Store(env), []

    def ma():
        for job in jobs:
            log.append((env.now, "Ma", job[0], "start"))
            yield env.timeout(job[1])
            log.append((env.now, "Ma", job[0], "finish"))
            ba.put(job)

    def agv():
        while True:
            job = yield ba.get()
            log.append((env.now, "AGV", job[0], "depart"))
            yield env.timeout(t_ab)
            log.append((env.now, "AGV", job[0], "arrive"))
            bb.put(job)
            yield env.timeout(t_ba)

    def mb():
        while True:
            job = yield bb.get()
            log.append((env.now, "Mb", job[0], "start"))
            yield env.timeout(job[2])
            log.append((env.now, "Mb", job[0], "finish"))

    for process in (ma, agv, mb):
        env.process(process())
    env.run()
    return log[-1][0]


def in_salabim(jobs, t_ab, t_ba):
    import salabim as sim

    sim.yieldless(False)
    env = sim.Environment()
    ba, bb, log = sim.Store("Ba"), sim.Store("Bb"), []

    class Part(sim.Component):
        def setup(self, job):
            self.job = job

    class Ma(sim.Component):
        def process(self):
            for job in jobs:
                log.append((env.now(), "Ma", job[0], "start"))
                yield self.hold(job[1])
                log.append((env.now(), "Ma", job[0], "finish"))
                yield self.to_store(ba, Part(job=job))

    class Agv(sim.Component):
        def process(self):
            while True:
                part = yield self.from_store(ba)
                log.append((env.now(), "AGV", part.job[0], "depart"))
                yield self.hold(t_ab)
                log.append((env.now(), "AGV", part.job[0], "arrive"))
                yield self.to_store(bb, part)
                yield self.hold(t_ba)

    class Mb(sim.Component):
        def process(self):
            while True:
                part = yield self.from_store(bb)
                log.append((env.now(), "Mb", part.job[0], "start"))
                yield self.hold(part.job[2])
                log.append((env.now(), "Mb", part.job[0], "finish"))

    Ma(), Agv(), Mb()
    env.run()
    return log[-1][0]


def in_ciw(jobs, t_ab, t_ba):
    import ciw

    # Ciw has no empty return, so this is the equivalent three-machine shop, which ends t_ba later.
    # Jobs arrive as Ma becomes free: all of them queueing at once would make Ciw quadratic.
    pa, pb = [job[1] for job in jobs], [job[2] for job in jobs]
    network = ciw.create_network(
        arrival_distributions=[ciw.dists.Sequential([0, *pa[:-1], float("inf")]), None, None],
        service_distributions=[
            ciw.dists.Sequential(pa),
            ciw.dists.Deterministic(t_ab + t_ba),
            ciw.dists.Sequential(pb),
        ],
        number_of_servers=[1, 1, 1],
        routing=[[0.0, 1.0, 0.0], [0.0, 0.0, 1.0], [0.0, 0.0, 0.0]],
    )
    simulation = ciw.Simulation(network)
    simulation.simulate_until_max_customers(len(jobs))
    return max(record.exit_date for record in simulation.get_all_records()) - t_ba


if __name__ == "__main__":
    peer, table, t_ab, t_ba = sys.argv[1:]
    with open(table, newline="") as file:  # noqa: PTH123
        rows = csv.reader(file)
        next(rows)
        jobs = [(name, int(pa), int(pb)) for name, pa, pb in rows]
    model = {"simpy": in_simpy, "salabim": in_salabim, "ciw": in_ciw}[peer]
    print(f"Makespan {int(model(jobs, int(t_ab), int(t_ba)))}")
