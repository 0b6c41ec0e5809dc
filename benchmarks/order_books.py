"""Order books beside PyJobShop and CP-SAT: python benchmarks/order_books.py

Needs the benchmarks extra, and takes about ten minutes. With --alone, it runs cellsim only, on
further seeds.
"""

import sys
from itertools import permutations, product

import numpy as np
from report import print_table

import cellsim
from cellsim.optimizers.cp_sat import solve_with_cp_sat

FAMILIES = ("lead", "due", "release", "changeover", "shop")
SIZES = (20, 30, 50, 100)
SEED = 2026
SECONDS = 10
FURTHER_SEEDS = range(101, 105)


def by_cp_sat(cell):
    return solve_with_cp_sat(cellsim.Problem(cell, SECONDS))


def by_pyjobshop(cell):
    """The AGV is a third machine that a round trip occupies; all three keep one order."""
    from pyjobshop import Model, SolveStatus

    model = Model()
    machines = [model.add_machine() for _ in range(3)]
    # It has no lateness, but that is the largest tardiness once all work is put off far enough.
    later = int(np.max(cell.due - cell.release)) if cell.objective == "max-lateness" else 0
    routes = []
    for index in range(len(cell)):
        due = cell.due[index] if cell.goal.needs_due_dates else None
        job = model.add_job(
            weight=int(cell.weight[index]),
            release_date=int(cell.release[index]) + later,
            due_date=None if due is None else int(due),
        )
        route = [model.add_task(job), model.add_task(), model.add_task(job)]
        times = cell.pa[index], cell.t_rnd, cell.pb[index]
        for task, machine, time in zip(route, machines, times, strict=True):
            model.add_mode(task, machine, int(time))
        model.add_end_before_start(route[0], route[1])
        model.add_start_before_start(route[1], route[2], delay=int(cell.t_ab))
        routes.append(route)
    tasks = [list(each) for each in zip(*routes, strict=True)]
    for stage in (1, 2):
        model.add_same_sequence(machines[0], machines[stage], tasks[0], tasks[stage])
    for stage, table in ((0, cell.ma_changeover), (2, cell.mb_changeover)):
        for one, other in permutations(range(len(cell)) if table else [], 2):
            time = table[cell.family[one]].get(cell.family[other], 0)
            model.add_setup_time(machines[stage], tasks[stage][one], tasks[stage][other], int(time))
    weight = {
        "makespan": "weight_makespan",
        "lead-time": "weight_total_flow_time",
        "tardiness": "weight_total_tardiness",
        "max-lateness": "weight_max_tardiness",
    }[cell.objective]
    model.set_objective(**{weight: 1})
    result = model.solve(time_limit=SECONDS, display=False)
    if not result.best.tasks:
        return list(range(len(cell))), False
    order = np.argsort([task.start for task in result.best.tasks[::3]]).tolist()
    return order, result.status == SolveStatus.OPTIMAL


def beside_the_peers():
    rows = []
    for jobs, family in product(SIZES, FAMILIES):
        cell = cellsim.generate(family, jobs, SEED)
        ours = cellsim.solve(cell, time_limit=SECONDS)
        value = ours.objective.value
        proof = f"proved in {ours.seconds:.1f} s"
        row = [f"{family}, {jobs}", f"{value:,}"]
        row.append(proof if ours.optimal else f"{ours.objective.lower_bound:,}")
        for peer in (by_pyjobshop, by_cp_sat):
            if cell.book.has_lots:
                row.append("no model")
                continue
            order, is_proved = peer(cell)
            theirs = cellsim.Problem(cell).value(order)
            if theirs < ours.objective.lower_bound or (is_proved and theirs > value):
                raise SystemExit(f"{peer.__name__} contradicts cellsim on {cell.name}.")
            found_none = order == list(range(jobs))
            row.append("none" if found_none else f"{theirs:,}{', proved' * is_proved}")
        print(*row, file=sys.stderr)
        rows.append(row)
    print_table(["family, jobs", "cellsim", "its bound", "PyJobShop", "CP-SAT"], rows)


def alone():
    rows = []
    for jobs in SIZES[:2]:
        rows.append([str(jobs)])
        for family in FAMILIES:
            cells = (cellsim.generate(family, jobs, seed) for seed in FURTHER_SEEDS)
            solutions = [cellsim.solve(cell, time_limit=SECONDS) for cell in cells]
            seconds = [each.seconds for each in solutions if each.optimal]
            longest = f", in up to {max(seconds):.1f} s" if seconds else ""
            rows[-1].append(f"{len(seconds)} of {len(solutions)}{longest}")
    print_table(["jobs", *FAMILIES], rows)


if __name__ == "__main__":
    alone() if "--alone" in sys.argv else beside_the_peers()
