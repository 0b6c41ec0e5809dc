"""Chooses cells for the timetable in which no rule can be skipped cheaply."""

import numpy as np

from cellsim.model.time.clock import TICKS_PER_UNIT, Ints
from cellsim.teaching.classes.draws import Candidates, Tables
from cellsim.teaching.classes.task import Design, Exercise

_CANDIDATES = 2_000
_FEWEST_DECISIONS = 2  # from which a wrong rule can be told from a slip
_SPREAD_OF_THE_WORK = 0.12


def timetable_exercise(design: Design, rng: "np.random.Generator") -> Exercise:
    """The cell that comes nearest to what makes a task fair. With the usual design, it has all."""
    draws = Candidates.of(design, rng, _CANDIDATES)
    # Keys further down count first.
    ranking = np.lexsort([_unlikeness(draws), *_decisions_lacking(draws)])
    return draws.exercise(int(ranking[0]))


def _decisions_lacking(draws: Candidates) -> tuple[Ints, Ints]:
    """In each cell, how many more values the terms should decide: by half the jobs, and at all.

    A student who leaves out a term should pay for it with half of the jobs after the first. Every
    term should decide some values of the right timetable too.
    """
    right = draws.timetables()
    half = draws.design.job_count // 2
    short_of_half = np.zeros(_CANDIDATES, dtype=np.int64)
    short_of_any = np.zeros(_CANDIDATES, dtype=np.int64)
    for _, without_it in draws.rules.each_without_a_term():
        decided = _differences(right, draws.timetables(without_it, stated=right))
        short_of_any += np.maximum(0, _FEWEST_DECISIONS - decided) ** 2
        theirs = draws.timetables(without_it)
        missed = _differences(theirs, draws.timetables(stated=theirs))
        short_of_half += np.maximum(0, half - missed) ** 2
    return short_of_half, short_of_any


def _differences(some: Tables, others: Tables) -> Ints:
    """For each cell, in how many values after the first job's two timetables differ."""
    counts: Ints = np.sum([some[name][1:] != others[name][1:] for name in some], axis=(0, 1))
    return counts


def _unlikeness(draws: Candidates) -> Ints:
    """How many faults each cell has: unusual work on a machine, or trips that can be mixed up."""
    faults = [draws.times["t_ab"][0] == draws.times["t_ba"][0]]
    for name in ("pa", "pb"):
        usual = np.mean(draws.design.choices[name]) * TICKS_PER_UNIT
        faults.append(np.abs(draws.times[name].mean(axis=0) - usual) > _SPREAD_OF_THE_WORK * usual)
    counts: Ints = np.sum(faults, axis=0)
    return counts
