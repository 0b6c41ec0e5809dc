"""What moves through the cell."""

from collections.abc import Generator
from dataclasses import dataclass

import simpy


@dataclass(slots=True, eq=False)
class Part:
    """A workpiece, or a tray of them. ``job`` and ``index`` are its places in the scenario."""

    job: int
    index: int
    is_released: bool = False
    position: int = -1  # in the sequence, once the loading station has let it in
    vehicle: int = -1  # once one has picked it up


# A wait that ends with a part in hand: ``part = yield from buffer.get()``.
GetsPart = Generator[simpy.Event, Part, Part]
