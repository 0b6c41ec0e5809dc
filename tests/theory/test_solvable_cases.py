from collections import Counter
from itertools import product

import pytest
import reference
from cells import Cell, random_cells, uniform_cell

import cellsim
from cellsim.theory.kise.corollary3 import solvable_cases, solve_case


def cases_by_definition(pa, pb, t_ab, t_ba):
    t_rnd, pairs = t_ab + t_ba, list(product(range(len(pa)), repeat=2))
    a, b = ([min(time, t_rnd) for time in times] for times in (pa, pb))
    holds = {
        "i": t_rnd <= max(min(pa), min(pb)),
        "ii": t_rnd >= min(max(pa), max(pb)),
        "iii": all(pb[i] >= pb[j] for i, j in pairs if pa[i] < pa[j]),
        "iv": all((a[i] - a[j]) * (b[j] - b[i]) >= 0 for i, j in pairs),
    }
    return tuple(case for case, held in holds.items() if held)


@pytest.mark.slow
def test_every_case_is_detected_and_solved():
    seen = Counter()
    for cell in random_cells(3000):
        times = cell.scenario().ticks
        cases = solvable_cases(cell.scenario())
        assert cases == cases_by_definition(*cell)
        best = reference.optimum(*cell) if cases else None
        for case in cases:
            order = solve_case(times, case).tolist()
            assert sorted(order) == list(range(len(order)))
            assert reference.makespan(*cell, order) == best, (cell, case)
        seen.update(cases)
    assert min(seen[case] for case in ("i", "ii", "iii", "iv")) > 500


def test_a_case_is_refuted_by_the_last_of_many_jobs():
    pa, pb = [*range(1000)], [*range(1000, 0, -1)]
    assert "iii" in solvable_cases(Cell(pa, pb, 250, 250).scenario())
    assert solvable_cases(Cell([*pa, 1], [*pb, 1], 250, 250).scenario()) == ()


def test_johnsons_ties_go_by_fact_2():
    assert cellsim.solve(Cell([1, 1], [1, 2], 2, 2).scenario(), "johnson").sequence == ("J2", "J1")


def test_a_large_solvable_cell_is_proved():
    solution = cellsim.solve(uniform_cell(50_000).scenario(), t_ab=60, t_ba=40)
    assert solution.proof == "Corollary 3, case ii"
