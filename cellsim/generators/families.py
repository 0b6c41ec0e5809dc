"""Families of random cells. In most the round trip is the mean time, which is the hard case."""

from collections.abc import Callable

import numpy as np

from cellsim.generators import order_book_families, plants
from cellsim.messages.errors import InputError, did_you_mean, notice, shorten
from cellsim.model.limits import MAX_JOBS, check_count, check_seed
from cellsim.model.scenario import Scenario
from cellsim.model.time.clock import Ints
from cellsim.theory.kise import lemma1
from cellsim.theory.kise.section3 import reduction_cell

# A string, so that importing this module does not load numpy.random.
Family = Callable[["np.random.Generator", int], Scenario]

MAX_REDUCTION_JOBS = 2_001  # beyond it the cell's times pass the limits


def _uniform(rng: "np.random.Generator", count: int) -> Scenario:
    return _with_mean_round_trip(*rng.integers(1, 100, (2, count)))


def _narrow(rng: "np.random.Generator", count: int) -> Scenario:
    return _with_mean_round_trip(*rng.integers(40, 61, (2, count)))


def _correlated(rng: "np.random.Generator", count: int) -> Scenario:
    pa = rng.integers(1, 100, count)
    return _with_mean_round_trip(pa, np.maximum(1, pa + rng.integers(-5, 6, count)))


def _equal(rng: "np.random.Generator", count: int) -> Scenario:
    pa = rng.integers(1, 1000, count)
    return _with_mean_round_trip(pa, pa)


def _bimodal(rng: "np.random.Generator", count: int) -> Scenario:
    long = rng.integers(150, 251, (2, count))
    short = rng.integers(5, 36, (2, count))
    return _with_mean_round_trip(*np.where(rng.random(count) < 0.2, long, short))


def _reduction(rng: "np.random.Generator", count: int) -> Scenario:
    if not 7 <= count <= MAX_REDUCTION_JOBS:
        raise InputError(
            f"the reduction family has 7 to {MAX_REDUCTION_JOBS:,} jobs, not {count:,}."
        )
    if count % 2 == 0:
        notice(f"a reduction has an odd number of jobs, so this one has {count - 1:,}.")
    while True:
        numbers = rng.integers(1, 1000, (count - 3) // 2 * 2)
        if numbers.sum() % 2 == 0 and 2 * numbers.max() < numbers.sum():
            return reduction_cell(numbers.tolist())


def _classroom(rng: "np.random.Generator", count: int) -> Scenario:
    """Small numbers, in a listed order where each max in the rules goes both ways."""
    while True:
        t_ab, t_ba = rng.choice(np.arange(2, 6), 2, replace=False).tolist()
        scenario = Scenario(*rng.integers(1, 13, (2, count)), t_ab=t_ab, t_ba=t_ba)
        if count < 4 or all(_waits_in(scenario)):
            return scenario


def _waits_in(scenario: Scenario) -> list[int]:
    """In the listed order, how often a job waits for the AGV and for Mb, and they for a job."""
    at = lemma1.instants(scenario.ticks)
    waits = [
        at["T_a"] > at["F_a"],
        at["S_b"] > at["T_b"],
        at["T_a"][1:] > at["T_b"][:-1] + scenario.ticks.t_ba,
        at["S_b"][1:] > at["F_b"][:-1],
    ]
    return [int(each.sum()) for each in waits]


def _with_mean_round_trip(pa: Ints, pb: Ints) -> Scenario:
    t_rnd = round(float(pa.mean() + pb.mean()) / 2)
    return Scenario(pa, pb, t_ab=t_rnd - t_rnd // 2, t_ba=t_rnd // 2)


FAMILIES: dict[str, Family] = {
    "uniform": _uniform,
    "narrow": _narrow,
    "correlated": _correlated,
    "equal": _equal,
    "bimodal": _bimodal,
    "reduction": _reduction,
    "classroom": _classroom,
    "lead": order_book_families.lead,
    "due": order_book_families.due,
    "release": order_book_families.release,
    "changeover": order_book_families.changeover,
    "shop": order_book_families.shop,
    "plant": plants.plant,
    "plant-blocked": plants.blocked_plant,
    "plant-maintained": plants.maintained_plant,
    "plant-night-shift": plants.night_shift_plant,
}


def generate(family: str, jobs: int, seed: int = 0) -> Scenario:
    """Make up a scenario. docs/scenarios.md describes the families.

    Parameters
    ----------
    family
        The paper's cell: uniform, narrow, correlated, equal, bimodal, reduction or classroom.
        Order books: lead, due, release, changeover or shop. Order books with a plant's large lots:
        plant, plant-blocked, plant-maintained or plant-night-shift.
    jobs
        How many jobs.
    seed
        Which of the family's scenarios.

    Returns
    -------
    Scenario
        A cell with random jobs. The same arguments always give the same one.

    Raises
    ------
    InputError
        If there is no such family, or a number is out of range.

    Examples
    --------
    >>> len(cellsim.generate("bimodal", 50, seed=1))
    50
    """
    if family not in FAMILIES:
        raise InputError(
            f"there is no family '{shorten(family)}'.{did_you_mean(family, FAMILIES)} "
            f"The choices are {', '.join(FAMILIES)}."
        )
    check_count(jobs, "the number of jobs", MAX_JOBS)
    check_seed(seed)
    scenario = FAMILIES[family](np.random.default_rng([seed, jobs]), jobs)
    return scenario.replace(name=f"{family}, seed {seed}")
