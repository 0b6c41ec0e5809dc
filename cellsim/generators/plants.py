"""Order books as a plant has them: real lots, in seconds, with due dates by the day."""

from math import ceil, sqrt
from typing import Any

import numpy as np

from cellsim.generators.order_book_families import check_size, family_names
from cellsim.model.scenario import Scenario

_MOST_ORDERS = 4_000  # of up to 250 parts each
_LOT_SIZES = (10, 20, 25, 50, 100, 200, 250)
_HOUR = 3_600
_DAY = 16 * _HOUR  # two shifts
_WEEK = 5 * _DAY


def plant(rng: "np.random.Generator", count: int) -> Scenario:
    """Unlimited buffers, and machines that never stop."""
    return Scenario(**_book(rng, count, load=0.95))


def blocked_plant(rng: "np.random.Generator", count: int) -> Scenario:
    """Three places in each buffer."""
    return Scenario(**_book(rng, count, load=0.77), ba=3, bb=3)


def maintained_plant(rng: "np.random.Generator", count: int) -> Scenario:
    """Each machine is down for three hours a week, Ma on the second day and Mb on the fourth."""
    book = _book(rng, count, load=0.95)
    return Scenario(
        **book,
        ma_downtime=_windows(book, first=_DAY, length=3 * _HOUR, period=_WEEK),
        mb_downtime=_windows(book, first=3 * _DAY, length=3 * _HOUR, period=_WEEK),
    )


def night_shift_plant(rng: "np.random.Generator", count: int) -> Scenario:
    """Mb stands still for the last quarter of each day."""
    book = _book(rng, count, load=0.77)
    nights = _windows(book, first=_DAY - _DAY // 4, length=_DAY // 4, period=_DAY)
    return Scenario(**book, mb_downtime=nights)


def _book(rng: "np.random.Generator", count: int, load: float) -> dict[str, Any]:
    """The busier machine's work fills the share ``load`` of the days up to the last due date."""
    check_size("plant", count, _MOST_ORDERS)
    pa, pb = rng.integers(40, 301, (2, count))
    quantity = rng.choice(_LOT_SIZES, count)
    families = ceil(1.3 * sqrt(count))
    family = rng.integers(families, size=count)
    setup_a, setup_b = 60 * rng.integers(15, 61, (2, families))[:, family]
    work = max((quantity * pa + setup_a / 2).sum(), (quantity * pb + setup_b / 2).sum())
    due_day = rng.integers(1, ceil(work / load / _DAY) + 1, count)
    release_day = np.maximum(0, due_day - rng.integers(2, 11, count))
    waits_for_material = rng.random(count) < 0.3
    return {
        "pa": pa,
        "pb": pb,
        "quantity": quantity,
        "family": family_names(family),
        "setup_a": setup_a,
        "setup_b": setup_b,
        "release": _DAY * release_day * waits_for_material,
        "due": _DAY * due_day,
        "weight": rng.choice([1, 2, 3], count, p=[0.6, 0.2, 0.2]),
        "t_ab": 25,
        "t_ba": 20,
        "time_unit": "s",
        "objective": "tardiness",
    }


def _windows(book: dict[str, Any], first: int, length: int, period: int) -> list[list[int]]:
    """They go on well past the last due date, since late orders meet them too."""
    until = 2 * int(book["due"].max())
    return [[start, start + length] for start in range(first, until, period)]
