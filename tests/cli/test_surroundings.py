"""Machines as users have them: no other programs, a matplotlibrc, and a key that is pressed."""

import errno
import io
import os
import subprocess
import sys
import time
from pathlib import Path

import matplotlib
import pytest

import cellsim
from cellsim.report.video import mp4

pytestmark = pytest.mark.slow


def python(code, **environment):
    path = os.pathsep.join(sys.path)
    return subprocess.run(
        [sys.executable, "-c", code],
        env=os.environ | {"PYTHONPATH": path} | environment,
        capture_output=True,
        text=True,
        timeout=120,
    )


def test_workers_end_without_psutil_and_without_a_path():
    done = python(
        "import sys; sys.modules['psutil'] = None; import cellsim;"
        "print(len(cellsim.replicate('breakdowns', replications=50, workers=2)))",
        PATH="",
    )
    assert (done.returncode, done.stdout, done.stderr) == (0, "50\n", "")


def test_ctrl_c_stops_cp_sat_and_still_reaches_python_afterwards():
    done = python(
        """
import signal, threading, time, cellsim

def press():
    while not any("Pool" in thread.name for thread in threading.enumerate()):
        time.sleep(0.05)
    time.sleep(0.3)
    signal.raise_signal(signal.SIGINT)

signal.signal(signal.SIGINT, signal.default_int_handler)
threading.Thread(target=press).start()
print(cellsim.solve(cellsim.generate("equal", 61), "cp-sat", time_limit=1000).interrupted)
try:
    signal.raise_signal(signal.SIGINT)
except KeyboardInterrupt:
    print("caught")
"""
    )
    assert done.stdout.split() == ["True", "caught"], done.stderr


@pytest.mark.parametrize("command", [[], ["run"], ["examples"]])
def test_help_gives_a_flag_no_type(cli, command):
    assert "bool" not in cli(*command, "--help").stdout.lower()


def test_pictures_need_no_tex_whatever_the_matplotlibrc_says(monkeypatch):
    monkeypatch.setitem(matplotlib.rcParams, "text.usetex", True)
    monkeypatch.setenv("PATH", "")
    result = cellsim.run("gearbox")
    result.save(gantt="a.png")
    result.gantt().savefig("b.svg", bbox_inches="tight")
    result.animate("c.gif", seconds=0.1, width=320)
    cellsim.compare("gearbox", ["spt"]).save(gantt="d.pdf")
    cellsim.replicate("breakdowns", replications=9).save(plot="e.png")
    cellsim.sweep("gearbox", {"ba": [0, 1], "bb": [0, 1]}).save(plot="f.png")
    assert len(list(Path().iterdir())) == 6
    assert matplotlib.rcParams["text.usetex"]


def no_ffmpeg():
    raise RuntimeError("No ffmpeg exe could be found.")


@pytest.mark.parametrize(
    ("find", "message"), [(no_ffmpeg, "there is none"), (lambda: "./gone", "gone cannot be run")]
)
def test_a_missing_ffmpeg_gets_a_message(cli, monkeypatch, find, message):
    monkeypatch.setattr(mp4, "get_ffmpeg_exe", find)
    done = cli("animate", "gearbox", "-o", "clip.mp4", "--width", 320)
    assert (done.exit_code, message in done.stderr) == (2, True)
    assert not list(Path().iterdir())


@pytest.mark.parametrize("code", [errno.EPIPE, errno.EINVAL])
def test_an_ffmpeg_that_stops_listening_is_quoted(monkeypatch, code):
    class BrokenPipe(io.BytesIO):
        def writelines(self, lines):
            raise OSError(code, os.strerror(code))

    class Ffmpeg(subprocess.Popen):
        def __init__(self, command, stdin, stderr):
            super().__init__([sys.executable, "-c", "exit('disk is full')"], stderr=stderr)
            self.stdin = BrokenPipe()

    monkeypatch.setattr(mp4, "get_ffmpeg_exe", lambda: "ffmpeg")
    monkeypatch.setattr(subprocess, "Popen", Ffmpeg)
    with pytest.raises(cellsim.InputError, match="ffmpeg failed: disk is full"):
        cellsim.run("gearbox").animate("clip.mp4", width=320)


@pytest.mark.skipif(sys.platform == "win32", reason="Windows ends a process without a signal")
def test_sigterm_leaves_no_draft_behind():
    command = ["-m", "cellsim", "animate", "gearbox", "-o", "clip.gif", "--seconds", "600"]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    with subprocess.Popen([sys.executable, *command], env=environment) as process:
        while process.poll() is None and not list(Path().iterdir()):
            time.sleep(0.05)
        process.terminate()
    assert (process.returncode, list(Path().iterdir())) == (130, [])


def test_nothing_is_said_twice_where_both_streams_go_to_one_place(write):
    write("jobs.csv", "job,Turn,Mill,Customer\nA,1,2,X\nB,3,1,Y\n")
    done = subprocess.run(
        [sys.executable, "-m", "cellsim", "run", "jobs.csv"],
        env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    )
    assert done.stdout.count("Customer") == 1
