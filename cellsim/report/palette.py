"""The colours that all pictures share."""

import numpy as np

from cellsim.model.time.clock import Ints

# Paul Tol's "muted" scheme, made for colour-blind readers; dark and light take turns.
JOB_COLOURS = (
    "#88CCEE",
    "#882255",
    "#DDCC77",
    "#117733",
    "#CC6677",
    "#332288",
    "#44AA99",
    "#AA4499",
    "#999933",
)
INK = "#1F2933"
MUTED = "#616E7C"
GRID = "#E4E7EB"
EMPTY_RETURN = "#9AA5B1"
BUFFER = "#BCC6D1"
BUSY = "#4477AA"
PANEL = "#F5F7FA"
CURSOR = "#D9480F"
PALLET = "#A9743F"
SOFT = "#8FB3D6"
LATE = "#F2A988"
OVERDUE = "#C81E1E"
OFF_SHIFT = "#EDF0F3"
SETUP = "#DDE3EA"
OF_RESOURCE = {
    "Ma": BUSY,
    "AGV": PALLET,
    "Mb": JOB_COLOURS[1],
    "loading": JOB_COLOURS[6],
    "unloading": JOB_COLOURS[8],
}


def colour_indices(order: Ints) -> Ints:
    """The colour of each position in a sequence.

    While there are enough colours, a job keeps its own in every sequence. Beyond that they go by
    position, so that neighbours always differ.
    """
    count = len(order)
    return order if count <= len(JOB_COLOURS) else np.arange(count) % len(JOB_COLOURS)


def colours_by_job(order: Ints) -> Ints:
    """The colour of each job by its index, for views in which it keeps its own in any order."""
    return colour_indices(order)[np.argsort(order)]


def text_colour(background: str) -> str:
    """Black or white, whichever has more contrast by the WCAG formula."""
    channels = np.array(list(bytes.fromhex(background[1:]))) / 255
    linear = np.where(channels <= 0.04045, channels / 12.92, ((channels + 0.055) / 1.055) ** 2.4)
    return "#000000" if linear @ [0.2126, 0.7152, 0.0722] > 0.179 else "#FFFFFF"
