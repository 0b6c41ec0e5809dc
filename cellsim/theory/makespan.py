"""The makespan of a sequence."""

from cellsim.model.equipment import Equipment
from cellsim.model.realization import Realization
from cellsim.model.times import Times
from cellsim.rules.one_run import instants
from cellsim.theory import lemma1


def makespan(times: Times, equipment: Equipment) -> int:
    """The makespan of any cell, by equation 20 where that applies."""
    if equipment.is_papers:
        return lemma1.makespan(times)
    return int(instants(Realization.nominal(times), equipment)["F_b"][-1])
