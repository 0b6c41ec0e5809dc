"""Equation 30: the cell is a three-machine flow shop whose middle machine is constant."""

from collections.abc import Iterable

from cellsim.messages.errors import InputError
from cellsim.model.clock import to_units
from cellsim.model.features import PAPER
from cellsim.model.scenario import Scenario


def to_flow_shop(scenario: Scenario) -> list[tuple[float, float, float]]:
    """Each job's three times. Any sequence takes ``t_ba`` longer there than in the cell."""
    scenario.check_uses_only(PAPER, "the three-machine flow shop")
    ticks = scenario.ticks
    pairs = zip(ticks.pa.tolist(), ticks.pb.tolist(), strict=True)
    return [(to_units(pa), to_units(ticks.t_rnd), to_units(pb)) for pa, pb in pairs]


def from_flow_shop(jobs: Iterable[Iterable[float]], t_ba: float = 0) -> Scenario:
    """The cell for a shop given as three times a job. ``t_ba`` of the middle time is the return."""
    rows = [tuple(row) for row in jobs]
    for number, row in enumerate(rows, start=1):
        if len(row) != 3:
            raise InputError(f"job number {number} has {len(row)} times, but the shop needs 3.")
        if row[1] != rows[0][1]:
            raise InputError(
                f"job number {number} takes {row[1]} on the middle machine, but the first takes "
                f"{rows[0][1]}. Only a shop with one middle time is a cell."
            )
    pa, pb = [row[0] for row in rows], [row[2] for row in rows]
    scenario = Scenario(pa, pb, t_ab=rows[0][1] if rows else 0, t_ba=t_ba)
    if scenario.t_ba > scenario.t_ab:
        raise InputError(f"t_ba is {t_ba}, more than the middle machine's time of {scenario.t_ab}.")
    return scenario.replace(t_ab=to_units(scenario.ticks.t_ab - scenario.ticks.t_ba))
