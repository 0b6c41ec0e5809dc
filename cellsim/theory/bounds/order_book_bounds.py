"""Lower bounds on the makespan of an order book. docs/proofs.md has the reasoning.

Each looks at the jobs that are released at some time or later, and takes the time that is worst.
Arrays list the jobs by falling release, so such a set is a prefix.
"""

import numpy as np

from cellsim.model.features import ORDER_BOOK
from cellsim.model.route import RESOURCES
from cellsim.model.scenario import Scenario
from cellsim.model.settings import LISTS_OF_JOBS, SEQUENCING, SETTINGS, TABLES_OF_FAMILIES
from cellsim.model.time.clock import Ints, to_unit_array
from cellsim.rules.uptime import uptime_clocks


class _LateReleases:
    """For each prefix: the earliest of its releases, its parts and work, and its shortest times."""

    def __init__(self, scenario: Scenario) -> None:
        self.book = scenario.book
        self.jobs = np.argsort(-self.book.release, kind="stable")
        self.times = scenario.ticks.in_order(self.jobs)
        self.lots = scenario.times.lot.in_order(self.jobs)
        self.parts = np.cumsum(self.book.parts[self.jobs])
        self.release = self.book.release[self.jobs]
        self.least_pa = np.minimum.accumulate(self.times.pa)
        self.least_pb = np.minimum.accumulate(scenario.times.last_part.pb[self.jobs])
        clocks = uptime_clocks(scenario)
        self.on_ma, self.on_agv, self.on_mb = (clocks[name].after for name in RESOURCES)

    def setups(self, name: str) -> tuple[Ints | int, Ints | int]:
        """The least set-up time for the families within each prefix: all, and all but the first."""
        if not self.book.setups:
            return 0, 0
        setups = self.book.setups[name]
        family = setups.family[self.jobs]

        def where_it_is_complete(times: Ints) -> Ints:
            """Each family's least time, at the last of its jobs."""
            least = np.full(family.max() + 1, times.max())
            np.minimum.at(least, family, times[self.jobs])
            last = np.zeros_like(least)
            np.maximum.at(last, family, np.arange(len(family)))
            placed = np.zeros(len(family), dtype=np.int64)
            placed[last] = least
            return placed

        later = where_it_is_complete(setups.least_after_another_family())
        saved_by_the_first = np.maximum(0, later - where_it_is_complete(setups.as_the_first()))
        total = np.cumsum(later)
        whole = total - np.maximum.accumulate(saved_by_the_first)
        return whole, total - np.maximum.accumulate(later)


def workload_of_ma(scenario: Scenario) -> int:
    """Ma sets up for the jobs and works on them; then the last part travels and passes Mb."""
    jobs = _LateReleases(scenario)
    work = np.cumsum(jobs.lots.pa) + jobs.setups("setup_a")[0]
    arrival = jobs.on_agv(jobs.on_ma(jobs.release, work), jobs.times.t_ab)
    return int(jobs.on_mb(arrival, jobs.least_pb).max())


def workload_of_agv(scenario: Scenario) -> int:
    """The first part passes Ma, the busiest vehicle makes its trips, and the last passes Mb."""
    jobs = _LateReleases(scenario)
    round_trips = (jobs.parts - 1) // scenario.agv_count
    driving = round_trips * jobs.times.t_rnd + jobs.times.t_ab
    arrival = jobs.on_agv(jobs.on_ma(jobs.release, jobs.least_pa), driving)
    return int(jobs.on_mb(arrival, jobs.least_pb).max())


def workload_of_mb(scenario: Scenario) -> int:
    """Mb works on all the parts. Only its first set-up can be done before the first one arrives."""
    jobs = _LateReleases(scenario)
    work = np.cumsum(jobs.lots.pb)
    all_setups, later_setups = jobs.setups("setup_b")
    arrival = jobs.on_agv(jobs.on_ma(jobs.release, jobs.least_pa), jobs.times.t_ab)
    from_the_release = jobs.on_mb(jobs.release, work + all_setups)
    return int(max(from_the_release.max(), jobs.on_mb(arrival, work + later_setups).max()))


def parts_as_jobs(scenario: Scenario) -> Scenario:
    """The cell with each part a job of its own, and no set-ups or releases. It is no slower."""
    times = scenario.times.parts
    about_the_jobs = {*SEQUENCING, *TABLES_OF_FAMILIES, *LISTS_OF_JOBS, "objective"}
    cell = {
        keyword: value
        for keyword, value in scenario.settings.items()
        if SETTINGS[keyword].feature not in ORDER_BOOK and keyword not in about_the_jobs
    }
    return Scenario(to_unit_array(times.pa), to_unit_array(times.pb), **cell)
