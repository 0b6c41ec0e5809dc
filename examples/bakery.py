"""A SimPy model that owes nothing to the cell. Three lines give it a chart and an animation."""

import random

import simpy

import cellsim

env = simpy.Environment()
log = cellsim.Log(env, "Bakery", time_unit="min")
stations = {
    "Mixer": simpy.Resource(env),
    "Oven": simpy.Resource(env, 2),
    "Packing": simpy.Resource(env),
}
mean_times = {"Mixer": 5, "Oven": 12, "Packing": 4}
rng = random.Random(1)


def batch(name, arrives_at):
    """One batch of bread goes through the three stations."""
    yield env.timeout(arrives_at)
    log.arrival(name)
    for station, resource in stations.items():
        with resource.request() as turn:
            yield turn
            with log.activity(station, name):
                yield env.timeout(rng.uniform(0.5, 1.5) * mean_times[station])


for number in range(12):
    env.process(batch(f"B{number + 1}", arrives_at=4 * number))
env.run()

if __name__ == "__main__":
    print(log)
    log.animate("bakery.html")
