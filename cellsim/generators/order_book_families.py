"""Families of random order books, each with the objective that makes it hard."""

from typing import Any

import numpy as np

from cellsim.messages.errors import InputError
from cellsim.model.scenario import Scenario
from cellsim.model.time.clock import Ints

_MOST_JOBS_WITH_CHANGEOVERS = 1_000  # the tables grow with the square
_MOST_LOTS = 50_000  # of up to 20 parts each
_MEAN_TIME = 50


def _single_parts(rng: "np.random.Generator", count: int) -> dict[str, Any]:
    pa, pb = rng.integers(1, 100, (2, count))
    return {"pa": pa, "pb": pb, "t_ab": 22, "t_ba": 18}


def _between(rng: "np.random.Generator", low: float, high: float, count: int) -> Ints:
    return rng.integers(round(low), round(high) + 1, count)


def lead(rng: "np.random.Generator", count: int) -> Scenario:
    """Single parts, for the least lead time."""
    return Scenario(**_single_parts(rng, count), objective="lead-time")


def due(rng: "np.random.Generator", count: int) -> Scenario:
    """Weights and tight due dates, for the least tardiness."""
    load = _MEAN_TIME * count
    return Scenario(
        **_single_parts(rng, count),
        due=_between(rng, 0.2 * load, 0.85 * load, count),
        weight=rng.integers(1, 6, count),
        objective="tardiness",
    )


def release(rng: "np.random.Generator", count: int) -> Scenario:
    """Releases and due dates, for the least largest lateness."""
    load = _MEAN_TIME * count
    cell = _single_parts(rng, count)
    releases = _between(rng, 0, 0.65 * load, count)
    slack = cell["pa"] + cell["t_ab"] + cell["pb"] + _between(rng, 0, 0.2 * load, count)
    return Scenario(**cell, release=releases, due=releases + slack, objective="max-lateness")


def changeover(rng: "np.random.Generator", count: int) -> Scenario:
    """A family for every four jobs and a changeover table on each machine, for the makespan."""
    check_size("changeover", count, _MOST_JOBS_WITH_CHANGEOVERS)
    family = family_names(rng.integers(max(1, count // 4), size=count))
    names = sorted(set(family))
    ma, mb = (
        {old: {new: int(rng.integers(10, 81)) for new in names if new != old} for old in names}
        for _ in range(2)
    )
    return Scenario(**_single_parts(rng, count), family=family, ma_changeover=ma, mb_changeover=mb)


def shop(rng: "np.random.Generator", count: int) -> Scenario:
    """Lots, set-ups and dates in a cell with small buffers, for the least tardiness."""
    check_size("shop", count, _MOST_LOTS)
    pa, pb = rng.integers(2, 13, (2, count))
    quantity = rng.integers(1, 21, count)
    families = max(1, count // 5)
    family = rng.integers(families, size=count)
    setup_a, setup_b = rng.integers(10, 61, (2, families))[:, family]
    on_the_slower_machine = quantity * np.maximum(pa, pb)
    load = on_the_slower_machine.sum()
    releases = _between(rng, 0, 0.55 * load, count)
    return Scenario(
        pa,
        pb,
        quantity=quantity,
        family=family_names(family),
        setup_a=setup_a,
        setup_b=setup_b,
        release=releases,
        due=releases + on_the_slower_machine + _between(rng, 0, 0.55 * load, count),
        weight=rng.integers(1, 4, count),
        t_ab=3,
        t_ba=2,
        ba=2,
        bb=2,
        pallets=6,
        objective="tardiness",
    )


def family_names(numbers: Ints) -> list[str]:
    """F1, F2 and so on, for the numbers from 0."""
    return [f"F{number + 1}" for number in numbers.tolist()]


def check_size(family: str, count: int, most: int) -> None:
    """Refuse more jobs than the family has room for."""
    if count > most:
        raise InputError(f"the {family} family has at most {most:,} jobs, not {count:,}.")
