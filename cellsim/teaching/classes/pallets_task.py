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
    judged,
    not_numbers,
    number_in,
    questions_table,
)
from cellsim.teaching.classes.task import (
    NOTHING_FILLED_IN,
    Assessment,
    Design,
    Exercise,
    Task,
    Worth,
)
from cellsim.teaching.rule_words import cell_in_words
from cellsim.teaching.sheet_file import SheetTable, StudentSheet

_HOUR = 60
_ROUNDING = 0.01  # by which share an answer may be off
_PLAUSIBLE = 0.2  # by which share a slip may be off, and still be carried forward
_LEAST_GAP_TO_A_WHOLE_NUMBER = 0.15
_PALLETS_NEEDED = range(2, 6)
# With these, a raw process time that is off by one minute is off by more than the rounding.
_TIMES_OF_THE_BOTTLENECK = range(8, 21)


class _Figure(NamedTuple):
    """The figures that need understanding carry more of the marks than those that follow."""

    share: float
    meaning: str


_FIGURES = {
    "T0": _Figure(
        0.25,
        "the minutes from the start of a part's loading to the end of its unloading, if it never "
        "waits",
    ),
    "t_max": _Figure(
        0.25,
        "the minutes for which the bottleneck, the busiest resource, is taken up by each part",
    ),
    "r_b": _Figure(0.1, "the most parts an hour that the cell can make"),
    "W0": _Figure(
        0.1, "the critical number of pallets, at which r_b is just reached; it need not be whole"
    ),
    "P": _Figure(0.2, "the fewest pallets with which the cell reaches the target"),
    "TH": _Figure(0.1, "the parts an hour that the cell makes with P pallets"),
}
_SHARES = ", ".join(f"{symbol} {figure.share:.0%}" for symbol, figure in _FIGURES.items())
_LINES = (
    "The cell makes one kind of part without end. A part is put on a pallet at the loading station "
    "before Ma, and taken off it at the unloading station after Mb. Only then is the pallet free "
    "for the next part. Each station, too, serves one part at a time.",
    "pa, pb: the times on Ma and Mb. t_ab, t_ba: the loaded trip and the empty return. loading, "
    "unloading: the times at the two stations. target: the parts an hour that are wanted.",
    "Your task: work out these six figures, to two decimals, and write them into the white cells.",
    *(f"{symbol}: {figure.meaning}." for symbol, figure in _FIGURES.items()),
    f"The marks: {_SHARES}. A figure may be off by {_ROUNDING:.0%}. One that only carries an "
    "earlier error forward earns its mark, if that error is a usual mistake, or is off by at most "
    f"{_PLAUSIBLE:.0%}.",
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
        machine = max(*exercise.pa, *exercise.pb)
        round_trip = exercise.t_ab + exercise.t_ba
        one_way = max(_loads(exercise._replace(t_ba=0)))
        mistakes = {
            "The AGV is taken up by the empty return too, not only by t_ab.": one_way,
            "This is the time of the busier machine, but it is not the busiest resource.": machine,
            "This is the AGV's round trip, but another resource is busier.": round_trip,
        }
        rule = "the largest of loading, pa, t_ab + t_ba, pb and unloading"
        return _Step(max(loads), rule, mistakes)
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
    for symbol in _FIGURES:
        figures[symbol] = _step(symbol, exercise, figures).value
    return figures


def _new_exercise(_: Design, rng: "np.random.Generator") -> Exercise:
    """Each number of pallets is as likely as another, so that a friend's key is of little use."""
    pallets = rng.choice(_PALLETS_NEEDED)
    while True:
        exercise = _with_one_bottleneck(rng)
        key = _key(exercise)
        needed = exercise.target * key["T0"] / _HOUR
        if (
            key["P"] == pallets
            and exercise.target < (1 - 5 * _ROUNDING) * key["r_b"]
            and abs(needed - round(needed)) >= _LEAST_GAP_TO_A_WHOLE_NUMBER
        ):
            return exercise


def _with_one_bottleneck(rng: "np.random.Generator") -> Exercise:
    """The AGV's round trip is the bottleneck's time in half of the cells, or else just short."""
    longest = int(rng.choice(_TIMES_OF_THE_BOTTLENECK))
    shortest = rng.integers(longest // 3, longest - 1)
    times = rng.integers(shortest, longest, 4).tolist()
    round_trip = longest
    if rng.integers(2):
        times[rng.integers(4)] = longest
        round_trip -= 1
    pa, pb, loading, unloading = times
    t_ba = int(rng.integers(2, round_trip // 2 + 1))
    target = int(rng.integers(10, 10 * _HOUR // longest)) / 10
    return Exercise([pa], [pb], round_trip - t_ba, t_ba, loading, unloading, target)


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
    lines = [cell_in_words(exercise.cell), *_LINES]
    return StudentSheet("Pallets", lines, [SheetTable(given), questions_table(key, answers)])


def _assess(exercise: Exercise, grid: Grid) -> Assessment:
    """A figure earns its share if it is the key's, or follows from plausible earlier ones."""
    texts = answers_to(list(_FIGURES), grid)
    if not any(texts.values()):
        return NOTHING_FILLED_IN
    plausible: dict[str, float] = {}
    earned: dict[str, Worth] = {}
    feedback = feedback_on_gaps(texts)
    mistakes = []
    for symbol, right in _key(exercise).items():
        step = _step(symbol, exercise, plausible)
        plausible[symbol] = step.value
        if (given := number_in(texts[symbol])) is None:
            continue
        usual = [words for words, value in step.mistakes.items() if _agrees(given, value)][:1]
        if _agrees(given, right):
            earned[symbol] = Worth.RIGHT
        elif _agrees(given, step.value):
            earned[symbol] = Worth.EARNS_MARKS
            feedback.append(f"{symbol} only carries an error forward, at no cost.")
        else:
            correction = f"{symbol} is {amount(round(right, 2))}, not {amount(given)}"
            feedback += [f"{correction}: it is {step.rule}.", *usual]
            mistakes += usual or [f"A slip in {symbol} is of no usual kind."]
        is_near = abs(given - step.value) <= _PLAUSIBLE * step.value
        if given and (usual or is_near or symbol in earned):  # nothing can be divided by 0
            plausible[symbol] = given
    tally = f"These earn their marks: {', '.join(earned)}." if earned else "No figure earns a mark."
    score = sum(_FIGURES[symbol].share for symbol in earned)
    unread = not_numbers(texts.values())
    return Assessment(score, [tally, *feedback], mistakes, judged(texts, earned), unread)


def _agrees(given: float, value: float) -> bool:
    """3.3 is exactly 1% off 10/3, so the rounding of floats must not decide."""
    return isclose(given, value, rel_tol=_ROUNDING + 1e-9, abs_tol=0.005)


PALLETS = Task(_new_exercise, _sheet, _assess)
