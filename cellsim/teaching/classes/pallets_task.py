"""The task of finding the pallets for a target throughput, by the bottleneck model.

The cell makes one product with fixed times, and for that the model is exact.
"""

from collections.abc import Mapping
from math import ceil, floor, isclose
from typing import NamedTuple

import numpy as np

from cellsim.io.tables.grid import Grid
from cellsim.messages.wording import amount
from cellsim.teaching.classes.answers import (
    answers_to,
    feedback_on_gaps,
    number_in,
    questions_table,
)
from cellsim.teaching.classes.task import (
    NOTHING_FILLED_IN,
    THE_CELL,
    Assessment,
    Design,
    Exercise,
    Task,
)
from cellsim.teaching.sheet_file import SheetTable, StudentSheet

_HOUR = 60
_ROUNDING = 0.01  # by which share an answer may be off
_LEAST_GAP_TO_A_WHOLE_NUMBER = 0.15
_PALLETS_NEEDED = (3, 4)

_MEANINGS = {
    "T0": "the minutes from the start of a part's loading to the end of its unloading, if it "
    "never waits",
    "t_max": "the minutes for which the bottleneck, the busiest resource, is taken up by each part",
    "r_b": "the most parts an hour that the cell can make",
    "W0": "the critical number of pallets, at which r_b is just reached; it need not be whole",
    "P": "the fewest pallets with which the cell reaches the target",
    "TH": "the parts an hour that the cell makes with P pallets",
}
_LINES = (
    THE_CELL,
    "The cell makes one kind of part without end. A part is put on a pallet at the loading station "
    "before Ma, and taken off it at the unloading station after Mb. Only then is the pallet free "
    "for the next part. The AGV carries one part at a time, and drives back empty at once.",
    "pa, pb: the times on Ma and Mb. t_ab, t_ba: the loaded trip and the empty return. loading, "
    "unloading: the times at the two stations. target: the parts an hour that are wanted.",
    "Your task: work out these six figures, to two decimals, and write them into the white cells.",
    *(f"{symbol}: {meaning}." for symbol, meaning in _MEANINGS.items()),
)


class _Step(NamedTuple):
    """A figure's value by its rule, and the values that the usual mistakes give."""

    value: float
    rule: str
    mistakes: Mapping[str, float]


def _step(symbol: str, exercise: Exercise, earlier: Mapping[str, float]) -> _Step:
    """Work out one figure from those before it."""
    if symbol == "T0":
        return _raw_process_time(exercise)
    if symbol == "t_max":
        loads = _loads(exercise)
        one_way = max(_loads(exercise._replace(t_ba=0)))
        no_return = {"The AGV is taken up by the empty return too, not only by t_ab.": one_way}
        rule = "the largest of loading, pa, t_ab + t_ba, pb and unloading"
        return _Step(max(loads), rule, no_return)
    if symbol == "r_b":
        per_minute = {"The rate is given per minute, not per hour.": 1 / earlier["t_max"]}
        return _Step(_HOUR / earlier["t_max"], f"{_HOUR} / t_max", per_minute)
    if symbol == "W0":
        return _Step(earlier["r_b"] * earlier["T0"] / _HOUR, f"r_b * T0 / {_HOUR}", {})
    if symbol == "P":
        needed = exercise.target * earlier["T0"] / _HOUR
        mistakes = {
            "The pallets are rounded down, and so miss the target.": floor(needed),
            "The pallets are not rounded up to a whole number.": needed,
            "These are the pallets for the bottleneck's rate, not the target.": ceil(earlier["W0"]),
        }
        return _Step(ceil(needed), f"target * T0 / {_HOUR}, rounded up", mistakes)
    by_pallets = _HOUR * earlier["P"] / earlier["T0"]
    mistakes = {
        "No number of pallets gives more than the bottleneck's rate.": by_pallets,
        "Below W0, the pallets set the throughput, and not the bottleneck.": earlier["r_b"],
    }
    rule = f"the lesser of {_HOUR} * P / T0 and r_b"
    return _Step(min(by_pallets, earlier["r_b"]), rule, mistakes)


def _raw_process_time(exercise: Exercise) -> _Step:
    stations = exercise.loading_time + exercise.unloading_time
    time = exercise.pa[0] + exercise.t_ab + exercise.pb[0] + stations
    mistakes = {
        "The empty return is no part of a part's way.": time + exercise.t_ba,
        "Loading and unloading are left out, but they hold the pallet too.": time - stations,
    }
    return _Step(time, "loading + pa + t_ab + pb + unloading", mistakes)


def _loads(exercise: Exercise) -> list[float]:
    """For how long a part takes up each of the five resources."""
    round_trip = exercise.t_ab + exercise.t_ba
    return [exercise.loading_time, *exercise.pa, round_trip, *exercise.pb, exercise.unloading_time]


def _key(exercise: Exercise) -> dict[str, float]:
    figures: dict[str, float] = {}
    for symbol in _MEANINGS:
        figures[symbol] = _step(symbol, exercise, figures).value
    return figures


def _new_exercise(_: Design, rng: "np.random.Generator") -> Exercise:
    """In every cell the AGV's round trip is the bottleneck's time, or just short of it."""
    while True:
        pa, pb, loading, unloading = rng.integers(4, 15, 4).tolist()
        t_ab, t_ba = rng.integers(3, 9, 2).tolist()
        target = int(rng.integers(6, 16)) / 2
        exercise = Exercise([pa], [pb], t_ab, t_ba, loading, unloading, target)
        key = _key(exercise)
        needed = target * key["T0"] / _HOUR
        if (
            _loads(exercise).count(int(key["t_max"])) == 1
            and key["t_max"] - (t_ab + t_ba) <= 1
            and target < (1 - 5 * _ROUNDING) * key["r_b"]
            and key["P"] in _PALLETS_NEEDED
            and abs(needed - round(needed)) >= _LEAST_GAP_TO_A_WHOLE_NUMBER
        ):
            return exercise


def _sheet(exercise: Exercise, answers: bool) -> StudentSheet:
    given = {
        "loading": [exercise.loading_time],
        "pa": exercise.pa,
        "t_ab": [exercise.t_ab],
        "t_ba": [exercise.t_ba],
        "pb": exercise.pb,
        "unloading": [exercise.unloading_time],
        "target": [exercise.target],
    }
    key = {symbol: round(value, 2) for symbol, value in _key(exercise).items()}
    return StudentSheet("Pallets", _LINES, [SheetTable(given), questions_table(key, answers)])


def _assess(exercise: Exercise, grid: Grid) -> Assessment:
    """Each figure counts alike. It is right if it is the key's, or follows from earlier ones."""
    texts = answers_to(list(_MEANINGS), grid)
    if not any(texts.values()):
        return NOTHING_FILLED_IN
    theirs: dict[str, float] = {}
    earned = 0
    feedback = feedback_on_gaps(texts)
    mistakes = []
    for symbol, right in _key(exercise).items():
        step = _step(symbol, exercise, theirs)
        given = number_in(texts[symbol])
        theirs[symbol] = given or step.value  # nothing can be divided by 0
        if given is None:
            continue
        if _agrees(given, right):
            earned += 1
        elif _agrees(given, step.value):
            earned += 1
            feedback.append(f"{symbol} only carries a slip forward, at no cost.")
        else:
            usual = [words for words, value in step.mistakes.items() if _agrees(given, value)]
            correction = f"{symbol} is {amount(round(right, 2))}, not {amount(given)}"
            feedback += [f"{correction}: it is {step.rule}.", *usual[:1]]
            mistakes += usual[:1] or [f"A slip in {symbol} is of no usual kind."]
    feedback.insert(0, f"{earned} of {len(texts)} figures earn a mark.")
    return Assessment(earned / len(texts), feedback, mistakes)


def _agrees(given: float, value: float) -> bool:
    return isclose(given, value, rel_tol=_ROUNDING, abs_tol=0.005)


PALLETS = Task(_new_exercise, _sheet, _assess)
