"""What moves through the cell."""

from collections.abc import Generator
from dataclasses import dataclass

import simpy


@dataclass(slots=True, eq=False)
class Part:
    """A workpiece, or a tray of them, on its way through a ``Cell``.

    Attributes
    ----------
    name
        Its job's name.
    job, index
        Its job's place in the scenario, and its own place among all the parts, each from 0.
    position
        Its place in the sequence, once the loading station has let it in.
    vehicle
        Which vehicle has carried it, from 0.
    """

    name: str
    job: int
    index: int
    position: int = -1
    vehicle: int = -1


# A wait that ends with a part in hand: ``part = yield from buffer.get()``.
GetsPart = Generator[simpy.Event, Part, Part]
