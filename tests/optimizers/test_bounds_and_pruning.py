"""No bound and no rule may ever cut off an optimum. Each is held against exhaustive search."""

import random
from itertools import permutations

import numpy as np
import pytest
import reference
from cells import cells, random_cells
from hypothesis import given

from cellsim.model.time.clock import TICKS_PER_UNIT
from cellsim.optimizers.paper import exact_search, probe
from cellsim.optimizers.paper.merging import undominated
from cellsim.optimizers.paper.neighbourhoods import insertion_values, swap_values
from cellsim.optimizers.paper.parameters import ExactParameters
from cellsim.optimizers.paper.partial_sequences import Moves, PartialSequences
from cellsim.optimizers.paper.probe import BeamScore, Probe, Verdict
from cellsim.optimizers.paper.pruning import Pruning
from cellsim.optimizers.search.incumbent import Incumbent, LowerBound
from cellsim.theory.bounds import paper_bounds
from cellsim.theory.bounds.weighted_johnson import PLAIN, weighted_bound, weightings
from cellsim.theory.kise.equation20 import Reduced

pytestmark = pytest.mark.slow


def outcome(steps):
    try:
        while True:
            next(steps)
    except StopIteration as stop:
        return stop.value


def value_of(form, ticks):
    value, remainder = divmod(ticks * TICKS_PER_UNIT - form.constant, form.step)
    assert remainder == 0
    return value


def best_between(cell, front, back):
    middle = set(range(len(cell.pa))) - {*front, *back}
    return min(reference.makespan(*cell, [*front, *m, *back]) for m in permutations(middle))


def unbounded(form):
    return Incumbent(form, np.arange(len(form)), LowerBound(-(10**9), "nothing"))


@pytest.fixture(scope="module")
def solved():
    """Thousands of small cells full of ties and zeros, each with its least value."""
    found = []
    for cell in [*random_cells(3000, 1, 6, seed=2), *random_cells(200, 7, 7, seed=3)]:
        form = Reduced.of(cell.scenario().ticks)
        found.append((cell, form, value_of(form, reference.optimum(*cell))))
    return found


def test_no_bound_passes_the_optimum_and_each_is_sometimes_the_only_one_to_reach_it(solved):
    rng, sole_winners = random.Random(0), set()
    for cell, form, best in solved:
        scenario = cell.scenario()
        tried = rng.sample(weightings(form), 6)
        values = {
            "johnson": form.from_ticks(paper_bounds.johnson_bound(scenario)),
            "last": form.from_ticks(paper_bounds.last_job_bound(scenario)),
            "first": form.from_ticks(paper_bounds.first_job_bound(scenario)),
            "skipped": form.from_ticks(paper_bounds.skipped_job_bound(scenario)),
            "weighted": max(-(-weighted_bound(form, each) // each.whole) for each in tried),
        }
        assert max(values.values()) <= best, cell
        winners = [name for name, value in values.items() if value == best]
        sole_winners.update(winners if len(winners) == 1 else [])
    assert sole_winners == set(values)


def test_from_any_partial_sequence_a_best_completion_survives_at_both_ends(solved):
    rng, pruned = random.Random(1), 0
    for cell, form, _ in solved:
        layer, front, back = PartialSequences.empty(form), [], []
        for job in rng.sample(range(len(form)), rng.randrange(len(form))):
            at_front = rng.random() < 0.5
            front, back = ([*front, job], back) if at_front else (front, [job, *back])
            layer = layer.extended(form, Moves(np.array([0]), np.array([job]), at_front))
        best = best_between(cell, front, back)
        pruning = Pruning(form, [PLAIN, *rng.sample(weightings(form), 2)])
        openings = outcome(pruning.openings(layer, value_of(form, best)))
        firsts, lasts = (np.flatnonzero(each.allowed).tolist() for each in openings)
        assert best in (best_between(cell, [*front, job], back) for job in firsts), cell
        assert best in (best_between(cell, front, [job, *back]) for job in lasts), cell
        pruned += layer.open_jobs.sum() - len(firsts)
    assert pruned > 2000


def test_the_first_jobs_that_johnsons_bound_rules_out_are_ruled_out(solved):
    for cell, form, _ in solved[:300]:
        without_trips = cell._replace(t_ab=0, t_ba=0)
        reduced = Reduced.of(without_trips.scenario().ticks)
        best = value_of(reduced, reference.optimum(*without_trips))
        front, _ = outcome(
            Pruning(reduced, [PLAIN]).openings(PartialSequences.empty(reduced), best)
        )
        least = [best_between(without_trips, [job], []) for job in range(len(form))]
        assert {value_of(reduced, least[job]) for job in np.flatnonzero(front.allowed)} == {best}
        assert (front.bound >= best).all()


@pytest.mark.parametrize("keys_collide", [False, True])
def test_merging_keeps_a_way_to_the_target_for_every_set_of_open_jobs(monkeypatch, keys_collide):
    if keys_collide:
        monkeypatch.setattr(np, "einsum", lambda _, jobs, __: np.zeros(len(jobs), dtype=np.uint64))
    merged = 0
    for number, cell in enumerate(random_cells(400, 6, 6)):
        form, target = Reduced.of(cell.scenario().ticks), reference.optimum(*cell) + number % 3
        pruning, within = Pruning(form, [PLAIN]), form.from_ticks(target * TICKS_PER_UNIT + 1) - 1
        layer, fixed = PartialSequences.empty(form), [()]
        for at_front in (True, False, True, True):
            allowed = outcome(pruning.openings(layer, within))[not at_front].allowed
            moves, parent = Moves(*allowed.nonzero(), at_front), layer
            fixed = [(*fixed[row], job) for row, job in zip(moves.rows, moves.jobs, strict=True)]
            layer = layer.extended(form, moves)
        kept = [fixed[row] for row in undominated(parent, moves, layer.ends)]
        before, after = (
            {
                frozenset((a, z, *bc))
                for a, z, *bc in rows
                if best_between(cell, [a, *bc], [z]) <= target
            }
            for rows in (fixed, kept)
        )
        assert before == after != set()
        merged += len(fixed) - len(kept)
    assert merged > 500


def test_a_probe_finds_the_optimum_and_refutes_one_less(solved, monkeypatch):
    monkeypatch.setattr(probe, "EXACT", ExactParameters(cells_at_once=14))
    rng = random.Random(2)
    for cell, form, best in solved:
        pruning = Pruning(form, [rng.choice([PLAIN, *weightings(form)[:20]])])
        ranking = BeamScore(np.array([rng.random() for _ in cell.pa]), rng.uniform(-1, 1), 0)
        settings = rng.choice([1, 2, 50]), 10**9, rng.choice([1, 3])
        for target, verdict in ((best - 1, Verdict.REFUTED), (best, Verdict.FOUND)):
            incumbent = unbounded(form)
            assert outcome(Probe(incumbent, pruning, ranking, *settings).run(target)) is verdict, (
                cell
            )
        assert value_of(form, reference.makespan(*cell, incumbent.best.order)) == best


def test_the_search_is_exact_with_no_heuristic_and_room_for_one_partial_sequence(monkeypatch):
    monkeypatch.setattr(exact_search, "EXACT", ExactParameters(most_layer_cells=1))
    for cell in random_cells(60, 7, 8, seed=4):
        incumbent = unbounded(form := Reduced.of(cell.scenario().ticks))
        outcome(exact_search.exact_search(incumbent))
        best = value_of(form, reference.optimum(*cell))
        assert incumbent.lower_bound.value == incumbent.best.value == best


@given(cells())
def test_every_insertion_and_every_swap_is_priced_right(cell):
    form, jobs = Reduced.of(cell.scenario().ticks), list(range(len(cell.pa)))

    def price(order):
        return value_of(form, reference.makespan(*cell, order))

    for job in jobs:
        rest = [other for other in jobs if other != job]
        inserted = insertion_values(form, np.array(rest, dtype=np.int64), job)
        assert inserted.tolist() == [price([*rest[:at], job, *rest[at:]]) for at in jobs]
        swapped = swap_values(form, np.array(jobs), job)
        for other in rest:
            assert swapped[other] == price([{job: other, other: job}.get(j, j) for j in jobs])
