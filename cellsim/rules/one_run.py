"""The instants of the extended cell, job by job. docs/cell.md states the rules."""

from array import array

import numpy as np

from cellsim.model.clock import Ints
from cellsim.model.realization import Realization
from cellsim.model.scenario import Scenario
from cellsim.model.times import RESOURCE_OF
from cellsim.rules.uptime import uptime_clocks

INSTANTS = ("S_a", "F_a", "D_a", "T_a", "T_b", "U", "R", "S_b", "F_b")


def instants(day: Realization, scenario: Scenario) -> dict[str, Ints]:
    """All nine instants of every job."""
    on_ma, on_agv, on_mb = (each.after_one for each in uptime_clocks(scenario).values())
    ba, bb, fleet, reserves = scenario.ba, scenario.bb, scenario.agv_count, scenario.reserves
    rows, width = array("q"), len(INSTANTS)
    # Counted from the end of rows, these reach an instant of the job so many places back.
    returned = INSTANTS.index("R") - width * fleet
    left_ba = INSTANTS.index("T_a") - width * (ba or 0)
    left_bb = INSTANTS.index("S_b") - width * (bb or 0)
    durations = (day.operations[name].durations.data for name in RESOURCE_OF)
    d_a = t_b = r = f_b = 0
    for k, (pa, t_ab, t_ba, pb) in enumerate(zip(*durations, strict=True)):
        s_a = d_a
        f_a = on_ma(s_a, pa)
        place_in_bb = f_b if bb == 0 else rows[left_bb] if bb and k >= bb else 0
        t_a = max(f_a, rows[returned] if k >= fleet else 0, place_in_bb if reserves else 0)
        d_a = t_a if ba == 0 else max(f_a, rows[left_ba]) if ba and k >= ba else f_a
        t_b = max(on_agv(t_a, t_ab), t_b)
        s_b, u = max(t_b, f_b), max(t_b, place_in_bb)
        r, f_b = max(on_agv(u, t_ba), r), on_mb(s_b, pb)
        rows.extend((s_a, f_a, d_a, t_a, t_b, u, r, s_b, f_b))
    columns = np.frombuffer(rows, dtype=np.int64).reshape(-1, width).T
    return dict(zip(INSTANTS, columns, strict=True))
