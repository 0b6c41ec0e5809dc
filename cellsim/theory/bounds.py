"""Makespans that no sequence can beat in any cell. docs/proofs.md has the reasoning."""

import numpy as np

from cellsim.model.clock import Ints
from cellsim.model.equipment import Equipment
from cellsim.model.solution import Bound
from cellsim.model.times import Times
from cellsim.rules.uptime import calendars
from cellsim.theory.paper_bounds import best_bound, johnson_bound


def cell_bound(times: Times, equipment: Equipment) -> Bound:
    """The strongest bound known without search."""
    if equipment.is_papers:
        return best_bound(times)
    return max(extended_bounds(times, equipment), key=lambda bound: bound.ticks)


def extended_bounds(times: Times, equipment: Equipment) -> list[Bound]:
    """Each of them."""
    on_ma, on_agv, on_mb = (each.after_one for each in calendars(equipment).values())
    least_a, least_b, t_ab = int(times.pa.min()), int(times.pb.min()), times.t_ab

    def chain(ma: int, agv: int, mb: int) -> int:
        return on_mb(on_agv(on_ma(0, ma), agv), mb)

    trips = (len(times) - 1) // equipment.agv_count * times.t_rnd + t_ab
    gap_a, gap_b = least_gaps(times, equipment)
    blocked_ma = int(gap_a.sum() + _least_for_two(times.pa - gap_a, times.pb)) + t_ab
    blocked_mb = int(gap_b.sum() + _least_for_two(times.pa, times.pb - gap_b)) + t_ab
    unlimited = best_bound(times).ticks if equipment.agv_count == 1 else johnson_bound(times)
    return [
        Bound(unlimited, "the bound of the unlimited cell"),
        Bound(chain(int(times.pa.sum()), t_ab, least_b), "Ma's workload"),
        Bound(chain(least_a, trips, least_b), "the AGV's workload"),
        Bound(chain(least_a, t_ab, int(times.pb.sum())), "Mb's workload"),
        Bound(blocked_ma, "the blocking bound on Ma"),
        Bound(blocked_mb, "the blocking bound on Mb"),
    ]


def least_gaps(times: Times, equipment: Equipment) -> tuple[Ints, Ints]:
    """By job: the least time since the last departure from Ma, and until the next start on Mb."""
    shuttle = times.t_rnd if equipment.agv_count == 1 else 0
    gap_a = np.maximum(times.pa, shuttle) if equipment.ba == 0 else times.pa
    on_mb = times.pb + times.t_ab * equipment.reserves
    return gap_a, np.maximum(on_mb, shuttle) if equipment.bb == 0 else times.pb


def _least_for_two(as_first: Ints, as_last: Ints) -> int:
    """The least cost of a first job and a last job, which differ unless there is only one."""
    if len(as_first) == 1:
        return int(as_first[0] + as_last[0])
    firsts, lasts = (np.argpartition(costs, 1)[:2] for costs in (as_first, as_last))
    return int(min(as_first[i] + as_last[j] for i in firsts for j in lasts if i != j))
