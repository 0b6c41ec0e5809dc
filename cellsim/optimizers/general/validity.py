"""What each pruning rule of the general search is proved for. docs/proofs.md has the proofs.

A rule is off in a scenario with a feature that it does not list. So a new feature can slow the
search, but cannot make it lose the best sequence. To add a feature here is to claim a proof.
"""

from typing import NamedTuple

from cellsim.model.features import (
    DEADLINES,
    DOWNTIME,
    EXTENDED,
    LOTS,
    ONE_MACHINE_JOBS,
    ORDER_BOOK,
    RELEASES,
    SETUPS,
    STATIONS,
    Features,
)
from cellsim.model.objectives import (
    LATE_JOBS,
    LEAD_TIME,
    MAKESPAN,
    MAX_LATENESS,
    TARDINESS,
    Objective,
)
from cellsim.model.scenario import Scenario
from cellsim.theory.bounds import one_machine

_SUMS = (LEAD_TIME, TARDINESS, LATE_JOBS)
_ALL = (MAKESPAN, MAX_LATENESS, *_SUMS)
_ANY_BOOK = EXTENDED | ORDER_BOOK | {ONE_MACHINE_JOBS}


class PruningRule(NamedTuple):
    """A reason to drop a partial sequence, with the features and objectives that it holds for."""

    valid_for: Features
    objectives: tuple[Objective, ...] = _ALL

    def holds(self, scenario: Scenario, objective: Objective) -> bool:
        """Whether the rule may be used."""
        return objective in self.objectives and scenario.uses_only(self.valid_for)


# Of two jobs that are alike, the one that is listed first goes first.
TWINS = PruningRule(_ANY_BOOK)
# An instant is put off until something could wait for it.
LEVELLING = PruningRule(EXTENDED | ORDER_BOOK)
# A partial sequence that is no later and costs no more is no worse.
NO_LATER = PruningRule(_ANY_BOOK)
# A delay costs at most its length for each open job. Downtime can lengthen it, and a late job
# costs its whole weight however short the delay. Past a deadline it is not allowed at all.
LATER_BUT_CHEAPER = PruningRule(_ANY_BOOK - {DOWNTIME, DEADLINES}, (LEAD_TIME, TARDINESS))
# A head start saves just as much, unless a release makes the next job wait.
EARLIER_BUT_DEARER = PruningRule(LATER_BUT_CHEAPER.valid_for - {RELEASES}, (LEAD_TIME,))

# These bounds rest on the single machines.
ALL_WORK = PruningRule(one_machine.VALID_FOR, (MAKESPAN,))
SETUP_TOURS = PruningRule(one_machine.VALID_FOR, (MAKESPAN,))
JACKSON = PruningRule(one_machine.VALID_FOR, (MAX_LATENESS,))
SMITH = PruningRule(one_machine.VALID_FOR, (LEAD_TIME,))
LAGRANGIAN = PruningRule(one_machine.VALID_FOR, _SUMS)

WORK_THROUGH_DOWNTIME = PruningRule(EXTENDED | ORDER_BOOK, (MAKESPAN,))
# The linear program needs one part at each position, with times that no neighbour changes.
POSITIONS = PruningRule((EXTENDED | ORDER_BOOK) - {LOTS, SETUPS, STATIONS}, (LEAD_TIME,))
