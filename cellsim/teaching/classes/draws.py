"""Many cells of one design, drawn and worked out at once, so that a task can choose among them."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial, reduce
from typing import Any

import numpy as np

from cellsim.experiments.run import run
from cellsim.model.settings import TRAVEL_TIMES
from cellsim.model.time.clock import Ints, to_ticks, to_unit_list, to_units
from cellsim.teaching.classes.task import Design, Exercise
from cellsim.teaching.worked_rules import WorkedRules

# A table for each name, with a row for each job and a column for each cell.
Tables = Mapping[str, Ints]


@dataclass(frozen=True)
class Candidates:
    """``times`` are in ticks. ``rules`` are those of the design, for the instants ``shown``."""

    design: Design
    times: Tables
    rules: WorkedRules
    shown: tuple[str, ...]

    @classmethod
    def of(cls, design: Design, rng: "np.random.Generator", count: int) -> "Candidates":
        """So many cells with random times."""
        shape = design.job_count, count
        times = {}
        for name, choices in design.choices.items():
            ticks = to_ticks(np.array(choices, dtype=float))
            drawn = rng.choice(ticks, count if name in TRAVEL_TIMES else shape)
            times[name] = np.broadcast_to(drawn, shape)
        ones = [1] * design.job_count
        sample = run(Exercise(ones, ones, 1, 1, settings=design.settings).cell, "given")
        shown = sample.timetable.instants
        rules = replace(WorkedRules.of(sample, shown), pick=partial(reduce, np.maximum))
        return cls(design, times, rules, shown)

    def in_order(self, orders: Ints, cells: Ints) -> "Candidates":
        """Some of the cells, by their numbers, each with its jobs as in a column of ``orders``."""
        times = {name: table[orders, cells] for name, table in self.times.items()}
        return replace(self, times=times)

    def timetables(self, rules: WorkedRules | None = None, stated: Tables | None = None) -> Tables:
        """The instants that are shown, by the right rules or by others, from any values stated."""
        # The rules work on a row of cells just as they do on one number.
        times: Any = self.times
        values: Any = stated or {}
        rules = (rules or self.rules).with_times(**times)
        derived, _ = rules.apply(
            values, range(self.design.job_count), dict.fromkeys(rules.terms, ())
        )
        cells = self.times["pa"][0]
        return {
            instant: np.array(np.broadcast_arrays(*derived[instant], cells)[:-1])
            for instant in self.shown
        }

    def exercise(self, cell: int) -> Exercise:
        """One of the cells, by its number."""
        pa, pb = (to_unit_list(self.times[name][:, cell]) for name in ("pa", "pb"))
        t_ab, t_ba = (to_units(self.times[name][0, cell]) for name in TRAVEL_TIMES)
        return Exercise(pa, pb, t_ab, t_ba, settings=self.design.settings)
