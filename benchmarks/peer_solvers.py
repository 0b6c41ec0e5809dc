"""One solver on one generated cell: python peer_solvers.py SOLVER FAMILY JOBS SEED SECONDS

Prints the makespan, whether it is proved, and the seconds taken. The clock covers building the
model and solving it, but no imports. The peers get the equivalent three-machine shop.
"""

import json
import sys
import time

import cellsim


def by_cellsim():
    def solve(cell, seconds):
        solution = cellsim.solve(cell, time_limit=seconds)
        return solution.makespan, solution.optimal

    return solve


def by_bnbpy():
    from bnbprob.pafssp.environ import CallbackBnB, PermFlowShop

    def solve(cell, seconds):
        shop = PermFlowShop.from_p([list(job) for job in cellsim.to_flow_shop(cell)])
        found = CallbackBnB(rtol=0).solve(shop, timelimit=seconds).solution
        return found.cost - cell.t_ba, found.status.name == "OPTIMAL"

    return solve


def by_cp_sat():
    import ortools.sat.python.cp_model  # noqa: F401

    from cellsim.optimizers import cp_sat

    cp_sat.MAX_JOBS = sys.maxsize

    def solve(cell, seconds):
        problem = cellsim.Problem(cell, seconds)
        order, proved = cp_sat.solve_with_cp_sat(problem)
        return problem.makespan(order), proved

    return solve


def by_pyjobshop():
    from pyjobshop import Model, SolveStatus

    def solve(cell, seconds):
        # By Corollary 2 there is no need to force one order on all machines.
        model = Model()
        machines = [model.add_machine() for _ in range(3)]
        for times in cellsim.to_flow_shop(cell):
            job = model.add_job()
            tasks = [model.add_task(job=job) for _ in machines]
            for task, machine, duration in zip(tasks, machines, times, strict=True):
                model.add_mode(task, machine, duration)
            model.add_end_before_start(tasks[0], tasks[1])
            model.add_end_before_start(tasks[1], tasks[2])
        result = model.solve(time_limit=seconds, display=False)
        return result.objective - cell.t_ba, result.status == SolveStatus.OPTIMAL

    return solve


SOLVERS = {"cellsim": by_cellsim, "bnbpy": by_bnbpy, "CP-SAT": by_cp_sat, "PyJobShop": by_pyjobshop}

if __name__ == "__main__":
    solver, family, jobs, seed, limit = sys.argv[1:]
    solve, cell = SOLVERS[solver](), cellsim.generate(family, int(jobs), int(seed))
    started = time.perf_counter()
    makespan, proved = solve(cell, float(limit))
    print(json.dumps([makespan, bool(proved), time.perf_counter() - started]))
