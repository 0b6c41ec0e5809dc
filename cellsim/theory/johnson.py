"""Johnson's rule (1954), which gives the least makespan of a flow shop with two machines."""

from dataclasses import replace

import numpy as np

from cellsim.model.scenario import Scenario
from cellsim.model.time.clock import Ints
from cellsim.model.time.times import Times


def johnson_order(times: Times) -> Ints:
    """The job indices in Johnson's order for a cell's processing times."""
    return johnson_rule(times.pa, times.pb)


def lot_times(scenario: Scenario) -> Times:
    """Two times for each job, on which Johnson's rule allows for its lot and its own set-ups.

    They are how long Mb must wait to begin the lot, and how long it works on after Ma is done.
    """
    book = scenario.book
    ticks = scenario.ticks
    if not book.has_lots and not book.setups:
        return ticks
    lots = scenario.times.lot
    # The machines work side by side on all but Ma's first part and Mb's last.
    overlap = np.minimum(lots.pa - ticks.pa, lots.pb - scenario.times.last_part.pb)
    run_in = lots.pa - overlap
    if book.setups:
        run_in += book.setups["setup_a"].own - book.setups["setup_b"].own
    return replace(ticks, pa=run_in, pb=lots.pb - overlap)


def johnson_rule(first: Ints, second: Ints) -> Ints:
    """Jobs with first <= second by rising first, then the others by falling second.

    It holds for negative times too. Ties go by Fact 2 (small first and large second). With an AGV
    that matters: case iv of Corollary 3 fails without it.
    """
    early = first <= second
    key = np.where(early, first, np.iinfo(np.int64).max // 2 - second)
    tie_break = np.where(early, -second, first)
    return np.lexsort((tie_break, key)).astype(np.int64, copy=False)
