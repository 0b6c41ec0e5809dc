from pathlib import Path

import pytest

import cellsim
from cellsim.generators.families import FAMILIES


def contents(cell):
    times = cell.pa.tolist(), cell.pb.tolist(), cell.t_ab, cell.t_ba
    return *times, cell.names, cell.name, cell.time_unit, cell.optimizer, cell.sequence


@pytest.mark.parametrize("family", FAMILIES)
def test_the_file_holds_the_seeds_scenario(cli, family):
    cli("generate", family, "-n", 15, "--seed", 3, "-o", "cell.toml")
    written = cellsim.load("cell.toml")
    assert contents(written) == contents(cellsim.generate(family, 15, 3))
    assert written.pa.tolist() != cellsim.generate(family, 15, 4).pa.tolist()
    assert cli("generate", family, "-n", 15, "--seed", 3).stdout == Path("cell.toml").read_text()


@pytest.mark.parametrize(
    ("family", "times", "spread"),
    [
        ("uniform", range(1, 100), 98),
        ("narrow", range(40, 61), 20),
        ("correlated", range(1, 100), 5),
        ("equal", range(1, 1000), 0),
        ("bimodal", [*range(5, 36), *range(150, 251)], 100),
    ],
)
def test_the_families_are_as_described(family, times, spread):
    cell = cellsim.generate(family, 100_000)
    assert set(cell.pa) == set(times)
    assert abs(cell.pa - cell.pb).max() == spread
    assert cell.t_ab + cell.t_ba == round((cell.pa.mean() + cell.pb.mean()) / 2)


def test_given_numbers_make_the_bundled_reduction(cli):
    cli("generate", "reduction", "--numbers", "4,5,6,7,8,12", "-o", "cell.toml")
    assert contents(cellsim.load("cell.toml"))[:5] == contents(cellsim.load("partition"))[:5]


def test_any_scenario_is_saved_whole():
    names = ['a "b"\\', "Gehäuse"]
    cell = cellsim.Scenario(
        [0.1, 999_999_999.999999], [0, 1e-6], t_ab=2.5, names=names, name="#", sequence=names[::-1]
    )
    assert contents(cellsim.load(cellsim.save_scenario(cell, "cell.toml"))) == contents(cell)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("bimodel", "Did you mean 'bimodal'?"),
        ("uniform -n 0", "from 1 to 1,000,000"),
        ("uniform --seed -1", "0 or more"),
        ("uniform --numbers 1,2", "goes with the family reduction"),
        ("uniform -o cell.csv", "must end in .toml"),
        ("reduction -n 5", "7 to 2,001 jobs"),
        ("reduction --numbers 1,x", "'x' is not a whole number"),
    ],
)
def test_bad_input(cli, arguments, message):
    done = cli("generate", *arguments.split())
    assert (done.exit_code, done.stdout) == (2, "")
    assert message in done.stderr
