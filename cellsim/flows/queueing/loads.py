"""How much work a flow brings to each resource. Times are means, and in the user's unit."""

from functools import cached_property

import numpy as np

from cellsim.model.jobs.columns import COLUMNS
from cellsim.model.jobs.setups import Setups
from cellsim.model.route import AGV, MACHINE_OF_SETUP, RESOURCE_OF, STATION_OF_WORK
from cellsim.model.scenario import Scenario
from cellsim.model.time.clock import TICKS_PER_UNIT, Floats


class Loads:
    """The loads of one cell. Those of the AGV are for each vehicle. A tray is one part.

    Attributes
    ----------
    share
        By row: which share of the jobs it has.
    nominal, by_row
        By resource and row: its mean part's time as it is planned, and its load with the repairs.
    work, setups
        By resource: a mean part's load; and its set-ups, if jobs go in the order of their arrival.
    demand
        The parts that arrive in a time unit; None if a job is always waiting.
    """

    def __init__(self, cell: Scenario) -> None:
        self.cell = cell
        book = cell.book
        shares = np.ones(len(cell)) if cell.mix == "cyclic" else book.share.astype(float)
        self.share: Floats = shares / shares.sum()
        self.parts_a_job = float((self.share * book.parts).sum())
        self.pieces_a_part = float((self.share * book.quantity).sum()) / self.parts_a_job
        self.demand = self.parts_a_job / cell.interval if cell.interval else None
        pieces = book.quantity / book.parts

        def time_of(work: str) -> Floats:
            if work in COLUMNS:
                return np.asarray(getattr(cell, work) * pieces)
            return np.full(len(cell), cell.get(work), dtype=float)

        self.nominal: dict[str, Floats] = {name: np.zeros(len(cell)) for name in cell.resources}
        for work, resource in (RESOURCE_OF | STATION_OF_WORK).items():
            if resource in self.nominal:
                self.nominal[resource] += time_of(work)
        self.by_row = {
            name: times * self.stretch(name) / cell.route[name].units
            for name, times in self.nominal.items()
        }
        self.work = {name: self._of_a_mean_part(times) for name, times in self.by_row.items()}
        self.setups = dict.fromkeys(cell.resources, 0.0)
        for name, setups in book.setups.items():
            self.setups[MACHINE_OF_SETUP[name]] = self._mean_setup(setups) / self.parts_a_job

    def stretch(self, resource: str) -> float:
        """By how much repairs lengthen a resource's work."""
        failures = self.cell.randomness.failures.get(resource)
        return 1 + failures.mttr / failures.mtbf if failures else 1

    @cached_property
    def total(self) -> dict[str, float]:
        """Work and set-ups together."""
        return {name: self.work[name] + self.setups[name] for name in self.work}

    @cached_property
    def stays(self) -> dict[str, float]:
        """How long a part is at each resource if it never waits, set-ups apart."""
        return self.work | {AGV.name: self.cell.t_ab * self.stretch(AGV.name)}

    @property
    def raw_time(self) -> float:
        """A part's time through the empty cell: the textbooks' T0."""
        return sum(self.stays.values())

    @cached_property
    def has_one_product(self) -> bool:
        """Whether all the parts take the same times, and need no set-up once the cell runs."""
        are_alike = all(np.ptp(times[self.share > 0]) == 0 for times in self.nominal.values())
        are_alike &= not self.cell.book.ends_in_a_short_tray[self.share > 0].any()
        return are_alike and not any(self.setups.values())

    def second_moment(self, resource: str) -> float:
        """The mean square of a whole job's load on a resource, with a mean set-up."""
        randomness = self.cell.randomness
        load = self.by_row[resource]
        units = self.cell.route[resource].units
        of_a_part = np.zeros_like(load)
        if variation := randomness.variation.get(resource):
            of_a_part += (variation.cv * load) ** 2
            if resource != AGV.name:
                of_a_part *= self._unevenness_of_trays()
            elif self.cell.t_rnd:  # the two trips vary apart
                of_a_part *= (self.cell.t_ab**2 + self.cell.t_ba**2) / self.cell.t_rnd**2
        if failures := randomness.failures.get(resource):
            of_a_part += self.nominal[resource] / failures.mtbf * 2 * (failures.mttr / units) ** 2
        quantity = self.cell.book.parts
        means = quantity * load + self.setups[resource] * self.parts_a_job
        return float((self.share * (means**2 + quantity * of_a_part)).sum())

    def _unevenness_of_trays(self) -> Floats:
        """By row: the mean square of its parts' pieces, over the square of their mean."""
        book = self.cell.book
        squares = (book.parts - 1) * book.tray**2 + book.last_tray**2
        ratios: Floats = squares * book.parts / book.quantity.astype(float) ** 2
        return ratios

    def _of_a_mean_part(self, by_row: Floats) -> float:
        return float((self.share * self.cell.book.parts * by_row).sum()) / self.parts_a_job

    def _mean_setup(self, setups: Setups) -> float:
        rows = np.arange(len(self.cell))
        if self.cell.mix == "cyclic":
            return float(setups.between(np.roll(rows, 1), rows).mean()) / TICKS_PER_UNIT
        return setups.mean(self.share) / TICKS_PER_UNIT
