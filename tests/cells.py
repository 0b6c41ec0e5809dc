"""Cells for the tests: one small enough to check by hand, and random ones full of ties."""

import random
from typing import NamedTuple

import pytest
import reference
from hypothesis import strategies as st

import cellsim
from cellsim.simulation import cell as model


class Cell(NamedTuple):
    pa: list
    pb: list
    t_ab: float
    t_ba: float

    def scenario(self, **more):
        return cellsim.Scenario(self.pa, self.pb, t_ab=self.t_ab, t_ba=self.t_ba, **more)

    def run(self, optimizer="given", **more):
        return cellsim.run(self.scenario(**more), optimizer)


# In the given order:  S_a F_a T_a T_b S_b F_b
#                 J1     0   2   2   5   5  12
#                 J2     2   3   7  10  12  14     waits in Ba, then in Bb
#                 J3     3  16  16  19  19  20     waits for nothing
BY_HAND = Cell([2, 1, 13], [7, 2, 1], 3, 2)


@st.composite
def cells(draw, most_jobs=8, longest=6):
    time = st.integers(0, longest)
    jobs = draw(st.lists(st.tuples(time, time), min_size=1, max_size=most_jobs))
    travel = st.integers(0, longest // 2 + 1)
    return Cell([pa for pa, _ in jobs], [pb for _, pb in jobs], draw(travel), draw(travel))


def random_cells(count, fewest_jobs=1, most_jobs=6, seed=0):
    """Far more cells a second than Hypothesis draws, in the shapes that make sequencing hard."""
    rng = random.Random(seed)
    for _ in range(count):
        jobs, longest = rng.randint(fewest_jobs, most_jobs), rng.choice([2, 4, 9, 30, 99])
        pa = [rng.randint(0, longest) for _ in range(jobs)]
        spread = rng.choice([0, 1, longest, longest])
        pb = [rng.randint(max(0, time - spread), min(longest, time + spread)) for time in pa]
        t_rnd = rng.choice([rng.randint(0, longest + 1), (sum(pa) + sum(pb)) // (2 * jobs)])
        t_ab = rng.randint(0, t_rnd)
        yield Cell(pa, pb, t_ab, t_rnd - t_ab)


def uniform_cell(jobs, seed=0):
    rng = random.Random(seed)
    return Cell(*([rng.randint(1, 99) for _ in range(jobs)] for _ in range(2)), 30, 20)


def random_equipment(rng, longest=6):
    """Scenario arguments for any extended cell, in numbers so small that events tie constantly."""

    def windows():
        starts = [rng.randint(0, 4 * longest) for _ in range(rng.choice([0, 0, 1, 3]))]
        return [[start, start + rng.randint(0, longest)] for start in starts]

    return {
        **{name: rng.choice([0, 0, 1, 2, None]) for name in ("ba", "bb")},
        "agv_count": rng.choice([1, 1, 2, 3]),
        "dispatch": rng.choice(["eager", "reserved"]),
        "pallets": rng.choice([None, None, None, 1, 2, 3, 4]),
        **{f"{name}_downtime": windows() for name in ("ma", "agv", "mb") if rng.random() < 0.6},
    }


def equipments():
    return st.randoms(use_true_random=False).map(random_equipment)


def random_extended_cells(count, fewest_jobs=1, most_jobs=6, seed=0):
    rng = random.Random(seed)
    for cell in random_cells(count, fewest_jobs, most_jobs, seed):
        yield cell, random_equipment(rng, max(1, *cell.pa))


def random_variation(rng, longest=6):
    """Scenario arguments for variation and failures, of which at least one has an effect."""

    def variation():
        name = rng.choice(["lognormal", "gamma", "uniform", "triangular", "normal", "exponential"])
        wide = {"lognormal": 1.5, "gamma": 2, "exponential": 1}.get(name, 0.3)
        return {"distribution": name, "cv": rng.choice([wide, 1 if wide == 1 else 0.1])}

    def failures():
        return {"mtbf": rng.choice([0.3, 1, 5]) * longest, "mttr": rng.choice([0.2, 2]) * longest}

    keys = [
        (f"{name}_{kind.__name__}", kind)
        for name in ("ma", "agv", "mb")
        for kind in (variation, failures)
    ]
    return {key: kind() for key, kind in rng.sample(keys, rng.randint(1, 6))}


def variations():
    return st.randoms(use_true_random=False).map(random_variation)


def random_replications(count, most_jobs=8, seed=0):
    """Runs of random cells with every feature, in random order."""
    rng = random.Random(seed)
    for number, (cell, equipment) in enumerate(random_extended_cells(count, 1, most_jobs, seed)):
        luck = random_variation(rng, max(1, *cell.pa))
        scenario = cell.scenario(**luck, **(equipment if number % 5 else {}))
        yield cellsim.run(scenario, "random", seed=number)


def assert_littles_law(result):
    kpis = result.kpis
    counted = pytest.approx(reference.mean_work_in_process(result.trace))
    assert (kpis.throughput or 0) * kpis.flow_time.mean == counted
    assert kpis.wip.mean == counted


def events_with_shuffled_processes(result, rng):
    cell = model.Cell(result.scenario, result.realization, result.solution.order)
    processes = cell._processes()
    for process in rng.sample(processes, len(processes)):
        cell.env.process(process)
    cell.env.run()
    return list(cell._trace())


def random_book(rng, fewest_jobs=1, most_jobs=6, longest=6):
    """Scenario arguments for any mix of an order book's columns, in a cell with any equipment."""
    jobs = rng.randint(fewest_jobs, most_jobs)

    def times(most=longest):
        return [rng.randint(0, most) for _ in range(jobs)]

    family = [rng.choice(["x", "y", "z", None]) for _ in range(jobs)]
    named = sorted(set(family) - {None})

    def changeover():
        pairs = [(a, b) for a in named for b in named if a != b and rng.random() < 0.8]
        return {a: {b: rng.randint(0, 2 * longest) for x, b in pairs if x == a} for a in named}

    further = {
        "quantity": [rng.choice([1, 1, 2, 3, 6]) for _ in range(jobs)],
        "setup_a": times(),
        "setup_b": times(2 * longest),
        "release": [rng.choice([0, time]) for time in times(jobs * longest)],
        "due": [rng.choice([None, time, time, time]) for time in times(2 * jobs * longest)],
        "weight": times(4),
        "ma_changeover": changeover(),
        "mb_changeover": changeover(),
    }
    share = rng.choice([0.2, 0.5, 0.9])
    book = {"pa": times(), "pb": times(), "family": family}
    book |= {trip: rng.randint(0, longest // 2) for trip in ("t_ab", "t_ba")}
    book |= {name: values for name, values in further.items() if rng.random() < share}
    book |= random_equipment(rng, longest) if rng.random() < 0.6 else {}
    return book | random_handling(random.Random(repr(book)), jobs, longest)


HANDLING = ("tray", "loading_tray", "loading_time", "unloading_time")


def random_handling(rng, jobs, longest):
    """Scenario arguments for trays and timed stations; half of the time, for none."""
    trays = [rng.choice([None, 1, 2, 4]) for _ in range(jobs)]
    values = trays, rng.choice([2, 3, 5]), rng.randint(0, longest), rng.randint(0, longest)
    share = rng.choice([0, 0.6])
    return {name: each for name, each in zip(HANDLING, values, strict=True) if rng.random() < share}


def random_books(count, fewest_jobs=1, most_jobs=6, seed=0):
    rng = random.Random(seed)
    return (random_book(rng, fewest_jobs, most_jobs, rng.choice([2, 6, 20])) for _ in range(count))


def random_progress(rng, book):
    """Scenario arguments for any state of a running cell in which some job is unfinished."""
    quantity = book.get("quantity", [1] * len(book["pa"]))
    done_a = [rng.choice([0, 0, rng.randint(0, pieces)]) for pieces in quantity]
    done = [rng.choice([0, rng.randint(0, pieces)]) for pieces in done_a]
    names = [f"J{job + 1}" for job in range(len(quantity))]
    families = ["x", "y", "z", "J1", "gone"]
    state = {
        "done_a": done_a,
        "done": done if done != quantity else None,
        "first": rng.sample(names, rng.randint(0, min(2, len(names)))),
        "ma_set_up_for": rng.choice(families),
        "mb_set_up_for": rng.choice(families),
    }
    state = {name: each for name, each in state.items() if each and rng.random() < 0.7}
    for key in "ma", "mb":
        if state.get(f"{key}_set_up_for") == "gone":
            ways_out = {family: rng.randint(0, 3) for family in book["family"] if family}
            state[f"{key}_changeover"] = book.get(f"{key}_changeover", {}) | {"gone": ways_out}
    return state


def running_books(count, fewest_jobs=1, most_jobs=6, seed=0):
    rng = random.Random(seed)
    books = random_books(count, fewest_jobs, most_jobs, seed)
    return (book | random_progress(rng, book) for book in books)


def with_one_machine_jobs(rng, book):
    """The same arguments, with at least one job that skips a machine."""
    jobs = range(len(book["pa"]))
    only = [rng.choice([None, None, "ma", "mb"]) for _ in jobs]
    only[rng.choice(jobs)] = rng.choice(["ma", "mb"])
    book = book | {"only": only}
    for name, skipped_under in (("pa", "mb"), ("setup_a", "mb"), ("pb", "ma"), ("setup_b", "ma")):
        if name in book:
            book[name] = [0 if only[job] == skipped_under else book[name][job] for job in jobs]
    if "done_a" in book:
        done = book.get("done") or [0] * len(only)
        book["done_a"] = [done[job] if only[job] else book["done_a"][job] for job in jobs]
    return book


def one_machine_books(count, fewest_jobs=1, most_jobs=6, seed=0):
    """Order books with jobs for one machine. Every other one is running."""
    rng = random.Random(seed)
    for number, book in enumerate(random_books(count, fewest_jobs, most_jobs, seed)):
        yield with_one_machine_jobs(rng, book | random_progress(rng, book) if number % 2 else book)


def random_book_runs(count, seed=0):
    """Runs of order books in random order, every other one with variation and failures."""
    rng = random.Random(seed)
    books = zip(random_books(count, seed=seed), running_books(count, seed=seed), strict=True)
    for number, (empty, running) in enumerate(books):
        book = running if number % 3 == 2 else empty
        luck = random_variation(rng) if number % 2 else {}
        yield cellsim.run(cellsim.Scenario(**book, **luck), "random", seed=number)
