"""The colours that all pictures share."""

from collections import Counter
from collections.abc import Sequence
from itertools import cycle

import numpy as np

from cellsim.model.route import MACHINES
from cellsim.model.scenario import Scenario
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
# Past the last of those, the colour of all further families.
FILLS = (*JOB_COLOURS, "#B0B7BF")
OTHER_FAMILIES = "others"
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
GOOD = "#116B38"
OVERDUE = "#C81E1E"
BLOCKED = "#FFC83D"  # under dark stripes, it shows even on a pale projector
OFF_SHIFT = "#EDF0F3"
OVERTIME = "#FFE9A8"
SETUP = "#DDE3EA"
# For a chart that shows the families' colours too.
OF_MACHINE = {each.name: colour for each, colour in zip(MACHINES, (BUSY, "#E69F00"), strict=True)}


# A pale fill and its outline, for each kind of activity that is the user's own.
_OF_OWN_KINDS = (
    ("#D3F2DD", "#1E8449"),
    ("#F9DDF0", "#A93290"),
    ("#D6ECFA", "#1F6FA8"),
    ("#F3E5D3", "#8A5A22"),
    ("#E5DFF7", "#5B44A8"),
)


def colours_of_kinds(kinds: Sequence[str]) -> dict[str, tuple[str, str]]:
    """A fill and an outline for each of the user's own kinds of activity."""
    return dict(zip(kinds, cycle(_OF_OWN_KINDS), strict=False))


def family_colours(scenario: Scenario) -> dict[str, int]:
    """An index in ``FILLS`` for each family, or for the largest if there are too many.

    It is empty unless jobs share families, and then colours go by job.
    """
    sizes = Counter(filter(None, scenario.jobs.columns.get("family", ())))
    if len(sizes) < 2 or max(sizes.values()) < 2:
        return {}
    largest = [family for family, _ in sizes.most_common(len(JOB_COLOURS))]
    colours = {family: index for index, family in enumerate(sorted(largest))}
    if sum(sizes[family] for family in largest) < len(scenario):
        colours.setdefault(OTHER_FAMILIES, len(JOB_COLOURS))
    return colours


def colours_by_job(scenario: Scenario, order: Ints) -> Ints:
    """An index in ``FILLS`` for each job, by its family if there are families.

    Otherwise a job keeps its own colour in every sequence while there are enough. Beyond that they
    go by position, so that neighbours always differ.
    """
    if by_family := family_colours(scenario):
        return np.array(
            [by_family.get(family or "", len(JOB_COLOURS)) for family in scenario.family]
        )
    if len(order) <= len(JOB_COLOURS):
        return np.arange(len(order))
    return np.argsort(order) % len(JOB_COLOURS)


def text_colour(background: str) -> str:
    """Black or white, whichever has more contrast by the WCAG formula."""
    channels = np.array(list(bytes.fromhex(background[1:]))) / 255
    linear = np.where(channels <= 0.04045, channels / 12.92, ((channels + 0.055) / 1.055) ** 2.4)
    return "#000000" if linear @ [0.2126, 0.7152, 0.0722] > 0.179 else "#FFFFFF"
