"""Which of the cell's stages a part comes to. Most parts pass all of them."""

from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from cellsim.model.route import MA, MB
from cellsim.model.time.clock import Ints

# The name under which each part's itinerary stands beside its durations.
ITINERARY = "itinerary"
# In place of an instant that a part does not have.
SKIPPED = -1


class Itinerary(IntEnum):
    """A part for one machine is brought there and taken away by hand. The others *travel*."""

    THROUGH = 0
    FROM_BB = 1  # it is through Ma at the start, and waits in Bb
    MA_ONLY = 2
    MB_ONLY = 3


# The values of a job's column ``only``.
ITINERARY_OF_ONLY = {None: Itinerary.THROUGH, MA.key: Itinerary.MA_ONLY, MB.key: Itinerary.MB_ONLY}
ONLY_MACHINE = {Itinerary.MA_ONLY: MA, Itinerary.MB_ONLY: MB}

# For each machine, an instant that all of its parts have: when it is free for the next.
FREE = {MA.name: "Ma free", MB.name: "Mb free"}


def travels(itineraries: Ints) -> NDArray[np.bool_]:
    """Whether each part takes a pallet, a vehicle and the stations."""
    return itineraries < Itinerary.MA_ONLY


def comes_to(stage: str, itineraries: Ints) -> NDArray[np.bool_]:
    """Whether each part is at a stage in its time, which may be before the start."""
    comes = travels(itineraries)
    for itinerary, machine in ONLY_MACHINE.items():
        if machine.name == stage:
            comes = comes | (itineraries == itinerary)
    return comes


def has_work_on(machine: str, itineraries: Ints) -> NDArray[np.bool_]:
    """Whether a machine has still to work on each part."""
    comes = comes_to(machine, itineraries)
    if machine == MA.name:
        return np.asarray(comes & (itineraries != Itinerary.FROM_BB))
    return comes
