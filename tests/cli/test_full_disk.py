"""Every writer meets a full disk alike: one message, exit status 2, and no file left behind."""

import subprocess
import sys
from pathlib import Path

import pytest

import cellsim

resource = pytest.importorskip("resource", reason="Windows cannot limit a file's size")
pytestmark = pytest.mark.slow

BOOK = "run lots --optimizer given"
COMMANDS = [
    *(f"{BOOK} --gantt out.{kind}" for kind in ("png", "svg", "pdf")),
    f"{BOOK} --order-gantt out.pdf",
    f"{BOOK} --plan out.xlsx",
    f"{BOOK} --report out.html",
    f"{BOOK} --trace out.csv",
    "run large.csv --optimizer given --timetable out.xlsx",
    "animate gearbox --seconds 0.2 --width 320 -o out.gif",
    "animate gearbox --seconds 0.2 --width 320 -o out.mp4",
    "generate classroom --worksheet out.xlsx",
    "generate uniform -n 200 -o out.toml",
    "assign class.txt --task pallets -o .",
    "init -o out.toml",
    "examples .",
]


def on_a_full_disk(command, room, **streams):
    return subprocess.run(
        [sys.executable, "-B", "-m", "cellsim", *command.split()],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room)),
        stderr=subprocess.PIPE,
        text=True,
        **streams,
    )


def files():
    return {path for path in Path().rglob("*") if path.is_file()}


@pytest.mark.parametrize("command", COMMANDS)
def test_a_file(write, command):
    cellsim.run("gearbox").gantt()  # matplotlib keeps a list of fonts
    write("class.txt", "s001\n")
    write("large.csv", "pa,pb\n" + "1,2\n" * 60_000)
    before = files()
    done = on_a_full_disk(command, room=900, stdout=subprocess.DEVNULL)
    (said,) = [line for line in done.stderr.splitlines() if not line.startswith("Note:")]
    assert said.startswith("Error: ")
    assert "cannot be written" in said
    assert (done.returncode, files()) == (2, before)


@pytest.mark.parametrize("command", ["run gearbox --json", "solve gearbox", "examples"])
def test_standard_output(command):
    with Path("out.txt").open("w") as file:
        done = on_a_full_disk(command, room=0, stdout=file)
    assert (done.returncode, done.stderr) == (
        2,
        "Error: the output cannot be written: File too large.\n",
    )
