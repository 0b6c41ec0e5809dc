"""The least set-up time in which the single machines can get through the open families.

That is a shortest path that visits each family once. The dynamic program of Held and Karp (1962)
tabulates it for every set of families, so a partial sequence only looks it up.
"""

import numpy as np

from cellsim.model.scenario import Scenario
from cellsim.model.time.clock import Floats
from cellsim.optimizers.general.beam.branching import Children
from cellsim.optimizers.general.parameters import BOUNDS
from cellsim.theory.bounds.one_machine import SingleMachines


class SetupTours:
    """The shortest path through the families if they are few, else each one's shortest way in."""

    def __init__(self, scenario: Scenario, machines: SingleMachines, rows: list[int]) -> None:
        self._family = scenario.book.setups["setup_a"].family[:-1]
        count = int(self._family.max()) + 1
        self._by_family = np.argsort(self._family, kind="stable")
        self._firsts = np.searchsorted(self._family[self._by_family], np.arange(count))
        self._tours = None
        if count <= BOUNDS.most_families_to_tour:
            steps = sum(
                machines.setups[name][rows, None, None] * each.least_between_families()
                for name, each in scenario.book.setups.items()
            )
            self._tours = _shortest_tours(np.asarray(steps) / scenario.time_step)
        self._ways_in = machines.least_setups(scenario)[rows][:, self._by_family[self._firsts]]

    def __call__(self, children: Children) -> Floats:
        """A row for each machine, and a column for each child."""
        is_open = children.is_open[:, self._by_family]
        families = np.logical_or.reduceat(is_open, self._firsts, axis=1)
        here = self._family[children.jobs]
        if self._tours is None:
            ways_in = np.einsum("mf,pf->mp", self._ways_in, families)
            least: Floats = ways_in[:, children.parents] - self._ways_in[:, here]
            return least
        count = len(self._firsts)
        sets = np.einsum("pf,f->p", families, 1 << np.arange(count))
        shortest: Floats = self._tours.take(sets[children.parents] * count + here, axis=1)
        return shortest


def _shortest_tours(steps: Floats) -> Floats:
    """Held and Karp's table: ``[machine, set of families * count + the one to start from]``."""
    count = steps.shape[1]
    for between in range(count):  # a way by another family may be shorter
        steps = np.minimum(steps, steps[:, :, between, None] + steps[:, None, between])
    sets = np.arange(2**count)
    has = (sets[:, None] >> np.arange(count) & 1).astype(np.bool_)
    tours = np.full((len(steps), len(sets), count), np.inf)
    tours[:, 1 << np.arange(count), np.arange(count)] = 0
    for size in range(2, count + 1):
        for start in range(count):
            these = sets[(has.sum(axis=1) == size) & has[:, start]]
            onwards = tours[:, these ^ (1 << start)] + steps[:, None, start]
            tours[:, these, start] = onwards.min(axis=2)
    return tours.reshape(len(steps), -1)
