"""Equation 30: the cell is a three-machine flow shop whose middle machine is constant."""

from collections.abc import Iterable

from cellsim.messages.errors import InputError
from cellsim.model.features import PAPER
from cellsim.model.scenario import Scenario
from cellsim.model.time.clock import to_units


def to_flow_shop(scenario: Scenario) -> list[tuple[float, float, float]]:
    """Turn the cell into the equivalent flow shop of three machines.

    Parameters
    ----------
    scenario
        The paper's cell.

    Returns
    -------
    list of tuple
        Each job's three times. Any sequence takes ``t_ba`` longer there than in the cell.

    Raises
    ------
    InputError
        If the scenario has a feature beyond the paper's cell.

    Examples
    --------
    >>> cellsim.to_flow_shop(cellsim.Scenario(pa=[3, 1], pb=[2, 6], t_ab=3, t_ba=1))
    [(3, 4, 2), (1, 4, 6)]
    """
    scenario.check_uses_only(PAPER, "the three-machine flow shop")
    ticks = scenario.ticks
    pairs = zip(ticks.pa.tolist(), ticks.pb.tolist(), strict=True)
    return [(to_units(pa), to_units(ticks.t_rnd), to_units(pb)) for pa, pb in pairs]


def from_flow_shop(jobs: Iterable[Iterable[float]], t_ba: float = 0) -> Scenario:
    """Turn a flow shop of three machines into the equivalent cell.

    Parameters
    ----------
    jobs
        Three times for each job. The middle one becomes the round trip.
    t_ba
        How much of the round trip is the empty return.

    Returns
    -------
    Scenario
        The cell.

    Raises
    ------
    InputError
        If a job has not three times, the middle times differ, or ``t_ba`` exceeds them.

    Examples
    --------
    >>> cellsim.from_flow_shop([(3, 4, 2), (1, 4, 6)], t_ba=1).t_ab
    3
    """
    rows = [tuple(row) for row in jobs]
    for number, row in enumerate(rows, start=1):
        if len(row) != 3:
            raise InputError(f"job number {number} has {len(row)} times, but the shop needs 3.")
        if row[1] != rows[0][1]:
            raise InputError(
                f"job number {number} takes {row[1]} on the middle machine, but the first takes "
                f"{rows[0][1]}. Only a shop with one middle time is a cell."
            )
    pa = [row[0] for row in rows]
    pb = [row[2] for row in rows]
    scenario = Scenario(pa, pb, t_ab=rows[0][1] if rows else 0, t_ba=t_ba)
    if scenario.t_ba > scenario.t_ab:
        raise InputError(f"t_ba is {t_ba}, more than the middle machine's time of {scenario.t_ab}.")
    return scenario.replace(t_ab=to_units(scenario.ticks.t_ab - scenario.ticks.t_ba))
