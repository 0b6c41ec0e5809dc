"""Subclasses of the cell, against hand calculations and against the built-in cell."""

import json
import runpy
from pathlib import Path

import pytest
from cells import random_book_runs, random_replications
from drawn import all_text, spans
from pytest import approx  # noqa: PT013

import cellsim
from cellsim.experiments.own_cell import run_own

EXAMPLES = Path(__file__).parents[2] / "examples"
NAMES = ["H1", "H2", "H3", "H4"]
# By the rules, Mb finishes these at 7, 11, 15 and 19.
CELL = cellsim.Scenario([2] * 4, [3] * 4, t_ab=2, t_ba=2, names=NAMES, time_unit="min")


def run_example(file, name, cell=CELL):
    return cellsim.run(cell, "given", cell=runpy.run_path(EXAMPLES / file)[name])


def with_stages(*makers):
    class Mine(cellsim.Cell):
        def make_stages(self):
            *stages, unloading = super().make_stages()
            return [*stages, *(make(self) for make in makers), unloading]

    return Mine


def test_the_agv_that_charges():
    """It is back from its third trip at 14, charges until 26, and brings H4 to Mb by 28."""
    result = run_example("charging_agv.py", "ChargingCell")
    assert result.timetable["T_a"].tolist() == [2, 6, 10, 26]
    assert (result.makespan, result.kpis.agv.down) == (31, approx(12 / 31))
    assert spans(result.gantt(), "AGV charging") == [(14, 26)]
    assert (14, "AGV", "", "charging") in list(result.trace)
    assert str(result.validation).endswith("job H4: 'depart' at AGV is at 26, not 14")


def test_the_inspection_with_rework():
    """H2 fails at 13, and waits in Bb for H3. Mb redoes it from 15, and then H4 from 18."""
    result = run_example("inspection_with_rework.py", "InspectedCell")
    figure = result.gantt()
    assert spans(figure, "Mb") == [(4, 7), (8, 11), (12, 15), (15, 18), (18, 21)]
    assert [job.finish for job in result.jobs] == [9, 20, 17, 23]
    assert result.kpis.of("Inspection").busy == approx(10 / 23)


def test_the_third_machine():
    """Mc takes 9, 4, 12 and 6. Bc is full until 16, so H3 blocks Mb from 15."""
    result = run_example("third_machine.py", "ThreeMachines")
    figure = result.gantt()
    assert spans(figure, "Mc") == [(7, 16), (16, 20), (20, 32), (32, 38)]
    assert spans(figure, "Mb blocked") == [(15, 16), (19, 20)]
    assert result.makespan == result.solution.makespan == 38


@pytest.mark.slow
def test_it_gets_every_output_and_none_claims_a_proof():
    cell = CELL.replace(due=[9, 9, 30, 30], quantity=[1, 2, 1, 1], setup_b=[1] * 4)
    kind = runpy.run_path(EXAMPLES / "inspection_with_rework.py")["InspectedCell"]
    assert cellsim.run(cell).solution.optimal
    result = cellsim.run(cell, cell=kind)
    files = result.save("out", utilisation="use.png")
    result.animate("clip.gif", seconds=0.2, width=320)
    assert len(files) == 7
    data = json.loads(result.to_json())
    assert (data["optimal"], data["proof"], data["makespan"]) == (False, None, result.makespan)
    page = Path("out/report.html").read_text(encoding="utf-8")
    for text in (str(result), all_text(result.gantt()), page):
        assert "InspectedCell departs from the rules, first with job" in " ".join(text.split())
        assert "proved" not in text.casefold()
    assert cellsim.load_log("out/trace.csv").makespan == result.makespan


def test_a_subclass_that_changes_nothing_has_the_built_in_figures_from_its_own_trace():
    class Same(cellsim.Cell):
        pass

    for result in [*random_book_runs(60, seed=7), *random_replications(30, seed=7)]:
        own = run_own(Same, result.solution, result.realization)
        assert (own.validation.ok, own.makespan) == (True, result.makespan)
        assert own.jobs.finish.tolist() == result.jobs.finish.tolist()
        if not result.makespan:
            continue
        for name in result.scenario.resources:
            is_following = name == "AGV" and result.seed and result.scenario.agv_count > 1
            if not is_following:  # a trace does not tell that from driving
                assert vars(own.kpis.of(name)) == approx(vars(result.kpis.of(name)), abs=1e-9)
        for figure in ("ba", "bb", "wip", "flow_time"):
            assert vars(getattr(own.kpis, figure)) == approx(vars(getattr(result.kpis, figure)))
    with pytest.warns(UserWarning, match="Same did only"):
        assert cellsim.run("gearbox", cell=Same).solution.optimal


def test_a_stage_can_be_replaced_and_parts_can_overtake_before_the_agv():
    class TwoLathes(cellsim.Cell):
        def make_ma(self):
            times = dict(zip(NAMES, [9, 1, 1, 1], strict=True))
            return cellsim.Station(self, "Lathes", times, units=2)

    result = cellsim.run(CELL.replace(agv_count=2), "given", cell=TwoLathes)
    assert [job.finish for job in result.jobs] == [15, 6, 9, 12]
    assert str(result.validation).endswith("job H1: 'start' at Ma is missing at 0")


def test_a_rule_chooses_as_the_own_cell_runs_and_an_endless_process_ends_with_it():
    class Slow(cellsim.MachineA):
        def run(self):
            self.env.process(self.tick())
            yield self.env.timeout(5)
            yield from super().run()

        def tick(self):
            while True:
                yield self.env.timeout(1)

    class Late(cellsim.Cell):
        def make_ma(self):
            return Slow(self)

    cell = CELL.replace(pa=[4, 1, 2, 3], release=[0, 5, 5, 5])
    assert cellsim.run(cell, rule="spt").sequence[0] == "H1"
    assert cellsim.run(cell, rule="spt", cell=Late).sequence == ("H2", "H3", "H4", "H1")


class Hoarder(cellsim.Station):
    def pass_on(self, part):
        return () if part.name == "H2" else super().pass_on(part)


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        (object, "must be a subclass of cellsim.Cell"),
        (
            with_stages(lambda cell: Hoarder(cell, "Test")),
            "1 part never left.*H2 is 'finish' at Test",
        ),
        (with_stages(lambda cell: cellsim.Station(cell, "Mb")), "two stages are called 'Mb'"),
        (with_stages(lambda cell: cellsim.Station(cell, "X", {"H1": 1})), "none for the job 'H2'"),
        (with_stages(lambda cell: cellsim.Station(cell, "X", -1)), "a time must be from 0"),
        (with_stages(lambda _: "Oven"), "must return a list of stages"),
    ],
)
def test_a_mistake_gets_a_message(cell, message):
    with pytest.raises(cellsim.InputError, match=message):
        cellsim.run(CELL, "given", cell=cell)


def test_the_bakery_logs_each_batch_at_each_station():
    log = runpy.run_path(EXAMPLES / "bakery.py")["log"]
    work = log.to_dataframe().query("kind == 'work'")
    assert work.groupby("resource").size().to_dict() == {"Mixer": 12, "Oven": 12, "Packing": 12}


def with_mb(work):
    machine = type("Mill", (cellsim.MachineB,), {"work": work})
    return type("Mine", (cellsim.Cell,), {"make_mb": lambda cell: machine(cell)})


def test_a_bare_timeout_counts_as_work():
    """Mb starts at 4, and takes 5 for each of four parts."""

    def only(self, part):
        yield self.env.timeout(5)

    def more(self, part):
        yield from cellsim.MachineB.work(self, part)
        yield self.env.timeout(2)

    for work in (only, more):
        result = cellsim.run(CELL, "given", cell=with_mb(work))
        assert result.makespan == 24
        assert result.kpis.mb.busy == approx(20 / 24)


def test_bare_timeouts_of_a_vehicle_count_as_its_trips():
    """From 2 on, it takes 3 there and 1 back. H4 arrives at 17."""

    class Plain(cellsim.Agv):
        def carry(self, part):
            yield self.env.timeout(3)

        def drive_back(self, part):
            yield self.env.timeout(1)

    class Mine(cellsim.Cell):
        def make_vehicle(self, number):
            return Plain(self, number)

    result = cellsim.run(CELL, "given", cell=Mine)
    assert result.makespan == 20
    assert (result.kpis.agv.loaded, result.kpis.agv.empty) == approx((12 / 20, 4 / 20))


def test_a_students_slips_are_named():
    def no_from(self, part):
        yield cellsim.MachineB.work(self, part)

    for cell, message in [
        (with_mb(lambda self, part: None), "Mill.work has no `yield`"),
        (with_mb(no_from), "Mill.work yields what is no event"),
        (with_stages(lambda cell: cellsim.MachineB), r"Write MachineB\(self\)"),
    ]:
        with pytest.raises(cellsim.InputError, match=message):
            cellsim.run(CELL, "given", cell=cell)
    with pytest.warns(UserWarning, match="did only what the built-in cell does"):
        cellsim.run(CELL, "given", cell=type("Mine", (cellsim.Cell,), {"make_stage": list}))
