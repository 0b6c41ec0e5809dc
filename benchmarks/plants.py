"""A plant's order books beside DIDPPy: python benchmarks/plants.py

Needs the benchmarks extra, and takes about four minutes. With --large, it runs cellsim alone on
2,000 orders, and on blocked cells with downtime. With --promise, it times a promise beside a run.
With the path of a list of scenario files and
their best known values, it sets cellsim against those.
"""

import json
import sys
from itertools import product
from pathlib import Path
from statistics import mean
from time import perf_counter

from report import judged, print_table

import cellsim

FAMILIES = ("plant", "plant-blocked", "plant-maintained", "plant-night-shift")
SIZES = (40, 150, 400)
SEED = 2026
SECONDS = 10


def by_didppy(cell):
    """The state is when Ma and Mb are free. That is all for unlimited buffers and a quick AGV."""
    import didppy as dp

    count = len(cell)
    assert cell.t_rnd <= min(cell.pa) + 5, "the model takes no notice of the AGV's return"
    model = dp.Model(float_cost=True)
    job_type = model.add_object_type(count + 1)
    waiting = model.add_set_var(job_type, list(range(count)))
    names = sorted(set(cell.family))
    family = model.add_element_var(job_type, len(names))
    free_a, free_b = (model.add_float_resource_var(0, less_is_better=True) for _ in range(2))
    if_next = []
    for job in range(count):
        own = names.index(cell.family[job])
        pa, pb, parts = float(cell.pa[job]), float(cell.pb[job]), int(cell.quantity[job])
        enters = dp.max(free_a, float(cell.release[job]))
        starts = enters + (family == own).if_then_else(0.0, float(cell.setup_a[job]))
        setup_b = (family == own).if_then_else(0.0, float(cell.setup_b[job]))
        by_mb = dp.max(free_b, enters) + setup_b + parts * pb
        finish = dp.max(by_mb, starts + (pa + cell.t_ab + pb + (parts - 1) * max(pa, pb)))
        tardiness = float(cell.weight[job]) * dp.max(finish - float(cell.due[job]), 0.0)
        soonest = dp.max(free_b + parts * pb, enters + parts * pa)
        at_least = float(cell.weight[job]) * dp.max(soonest - float(cell.due[job]), 0.0)
        if_next.append(waiting.contains(job).if_then_else(at_least, 0.0))
        effects = [(waiting, waiting.remove(job)), (family, own)]
        effects += [(free_a, starts + parts * pa), (free_b, finish)]
        cost = tardiness + dp.FloatExpr.state_cost()
        model.add_transition(dp.Transition(str(job), cost, [waiting.contains(job)], effects))
    model.add_base_case([waiting.is_empty()])
    model.add_dual_bound(sum(if_next[1:], if_next[0]))  # this is what guides its beam
    found = dp.CABS(model, time_limit=SECONDS, quiet=True, threads=2).search()
    return cellsim.Problem(cell).value([int(each.name) for each in found.transitions])


def row_of(name, cell, peer=None):
    quick, ours = (cellsim.solve(cell, time_limit=seconds) for seconds in (1, SECONDS))
    value = ours.objective.value
    others = [quick.objective.value, cellsim.solve(cell, "edd").objective.value]
    others += [peer(cell)] if peer else []
    ratios = [f"{other / value:.2f}" if value else f"{other:,} s" for other in others]
    row = [name, f"{value / 3600:,.1f}{', proved' * ours.optimal}", *ratios]
    print(*row, file=sys.stderr)
    return row


HEADER = ["family, orders", "hours in 10 s", "in 1 s / that", "by due date / that"]


def beside_the_peer():
    rows = []
    for jobs, family in product(SIZES, FAMILIES):
        peer = by_didppy if family == "plant" else None
        row = row_of(f"{family}, {jobs}", cellsim.generate(family, jobs, SEED), peer)
        rows.append(row if peer else [*row, "no model"])
    print_table([*HEADER, "DIDPPy / that"], rows)


def large():
    cells = {f"{family}, 2,000": cellsim.generate(family, 2_000, SEED) for family in FAMILIES[:2]}
    for family, jobs in zip(FAMILIES[2:], SIZES[1:], strict=True):
        blocked = cellsim.generate(family, jobs, SEED).replace(ba=3, bb=3)
        cells[f"{family} with buffers of 3, {jobs}"] = blocked
    print_table(HEADER, [row_of(name, cell) for name, cell in cells.items()])


def promise_beside_a_run():
    rows = []
    for family in FAMILIES:
        cell = cellsim.generate(family, SIZES[-1], SEED)
        cellsim.solve(cell, time_limit=1)  # so that neither has to load the search
        started = perf_counter()
        plan = cellsim.run(cell)
        planned = perf_counter()
        cellsim.promise(cell, plan, like=cell.names[0])
        ratio = (perf_counter() - planned) / (planned - started)
        rows.append([f"{family}, {len(cell)}", *judged(ratio, most=1)])
    print_table(["family, orders", "a promise / a run", "target", "verdict"], rows)


def against_best_known(listing):
    """``listing`` is a JSON list of objects with a ``file`` beside it, and its ``best_known``."""
    rows = []
    ratios = []
    for entry in json.loads(listing.read_text(encoding="utf-8")):
        solution = cellsim.solve(listing.parent / entry["file"], time_limit=SECONDS)
        ratios.append(solution.objective.value / entry["best_known"])
        rows.append([entry["file"], f"{ratios[-1]:.3f}", "", ""])
    rows.append(["mean", *judged(mean(ratios), most=1.05)])
    print_table(["book", "cellsim / best known", "target", "verdict"], rows)


if __name__ == "__main__":
    if "--large" in sys.argv:
        large()
    elif "--promise" in sys.argv:
        promise_beside_a_run()
    elif sys.argv[1:]:
        against_best_known(Path(sys.argv[1]))
    else:
        beside_the_peer()
