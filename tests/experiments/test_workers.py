"""The same answer from any executor: local processes, and a real Dask cluster on loopback."""

import json
import multiprocessing
import os
import signal
import socket
import subprocess
import sys
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path

import nbformat
import pytest
from distributed import Client, LocalCluster
from nbclient import NotebookClient

import cellsim
from cellsim.experiments import cluster, sampling, workers

pytestmark = pytest.mark.slow

DAYS = {"replications": 40_000, "seed": 1}
WITH_CELLSIM = os.environ | {"PYTHONPATH": str(Path(cellsim.__file__).parents[1])}


@pytest.fixture(scope="module")
def expected():
    return cellsim.replicate("breakdowns", workers=1, **DAYS).to_json()


def test_any_executor_gives_the_same_answer(expected, caplog):
    assert cellsim.replicate("breakdowns", workers=3, **DAYS).to_json() == expected
    for executor in (
        ThreadPoolExecutor(2),
        ProcessPoolExecutor(2, multiprocessing.get_context("spawn")),
    ):
        with executor:
            assert cellsim.replicate("breakdowns", workers=executor, **DAYS).to_json() == expected
    assert not caplog.text


def test_a_sweep_to_a_precision_does_not_depend_on_the_workers(caplog):
    one, two = (
        cellsim.sweep("castings", {"buffers.bb": "0..2"}, precision=0.2, seed=1, workers=count)
        for count in (1, 2)
    )
    assert one.to_json() == two.to_json()
    assert not caplog.text


def test_processes_start_only_where_they_pay(monkeypatch):
    monkeypatch.setattr("loky.cpu_count", lambda: 2)
    with workers.Workers(None, None) as pool:
        assert set(pool.results([os.getpid] * 9)) == {os.getpid()}
        monkeypatch.setattr(workers, "_SECONDS_THAT_PAY", 0)
        assert set(pool.results([os.getpid] * 9)) > {os.getpid()}


def test_a_script_needs_no_main_guard(write):
    write("study.py", "import cellsim\nprint('once')\ncellsim.replicate('castings', workers=2)")
    done = subprocess.run(
        [sys.executable, "study.py"], capture_output=True, text=True, env=WITH_CELLSIM
    )
    assert (done.stdout, done.stderr) == ("once\n", "")


def test_workers_in_a_notebook(monkeypatch, expected):
    monkeypatch.setenv("PYTHONPATH", WITH_CELLSIM["PYTHONPATH"])
    code = f"import cellsim; print(cellsim.replicate('breakdowns', workers=2, **{DAYS}).to_json())"
    notebook = NotebookClient(
        nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(code)])
    ).execute()
    streams = [each for each in notebook.cells[0].outputs if each.output_type != "display_data"]
    assert "".join(stream.text for stream in streams) == expected + "\n"


def test_a_process_that_dies_costs_no_result(caplog):
    here = os.getpid()
    with workers.Workers(2, None) as pool:
        tasks = [lambda n=n: n if n != 5 or os.getpid() == here else os._exit(1) for n in range(9)]
        assert list(pool.results(tasks)) == list(range(9))
    assert "the rest is done in this process" in caplog.text


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX process groups")
def test_ctrl_c_in_a_terminal_keeps_what_is_finished(write):
    write(
        "watched.py",
        "import contextlib, sys, cellsim.experiments.sampling as s, cellsim.cli.app as app\n"
        "s.progress = lambda _: contextlib.nullcontext(lambda *_: print('#', file=sys.stderr))\n"
        "app.main()",
    )
    command = "watched.py replicate breakdowns -n 10000000 --workers 2 --json --csv days.csv"
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(
        [sys.executable, *command.split()],
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        env=WITH_CELLSIM,
        **pipes,
    ) as process:
        process.stderr.readline()
        os.killpg(process.pid, signal.SIGINT)
        printed, said = process.communicate(timeout=60)
    found = json.loads(printed)
    assert (process.returncode, found["interrupted"]) == (0, True)
    assert 0 < found["replications"] == len(Path("days.csv").read_text().splitlines()) - 1 < 10**7
    assert "Traceback" not in said


def local_cluster(count):
    quiet = {"dashboard_address": None, "silence_logs": 100, "threads_per_worker": 1}
    return LocalCluster(
        n_workers=count,
        host="127.0.0.1",
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
        **quiet,
    )


def dismiss_workers(dask):
    dask.scale(0)
    while dask.scheduler.workers:
        time.sleep(0.05)


def after_the_first_chunk(monkeypatch, action):
    extend_to, actions = sampling._Collector.extend_to, [action]

    def report(*_):
        if actions:
            actions.pop()()

    monkeypatch.setattr(
        sampling._Collector, "extend_to", lambda self, goal, _: extend_to(self, goal, report)
    )
    return actions


def test_a_cluster_gives_the_same_answer_even_if_a_worker_is_lost(cli, monkeypatch, expected):
    with local_cluster(2) as dask, Client(dask, set_as_default=False) as client:
        command = (
            "replicate",
            "breakdowns",
            "--seed",
            1,
            "--json",
            "--cluster",
            dask.scheduler_address,
        )
        assert cli(*command, "-n", 40_000).stdout == expected
        assert sum(client.run(lambda dask_worker: dask_worker.state.executed_count).values()) >= 10
        alone = cellsim.replicate("breakdowns", replications=300_000, seed=1, workers=1).to_json()
        victim = min(client.run(os.getpid).values())
        pending = after_the_first_chunk(
            monkeypatch, lambda: os.kill(victim, getattr(signal, "SIGKILL", 9))
        )
        done = cli(*command, "-n", 300_000)
        assert (done.stdout, pending) == (alone, [])
        assert "Note" not in done.stderr


@pytest.mark.parametrize("lost", ["workers", "scheduler"])
def test_a_cluster_that_is_lost_altogether_costs_no_result(monkeypatch, caplog, lost):
    alone = cellsim.replicate("breakdowns", replications=200_000, seed=1, workers=1)
    with local_cluster(1) as dask:
        monkeypatch.setattr(cluster, "SECONDS_WITHOUT_WORKERS", 1)
        after_the_first_chunk(
            monkeypatch, dask.close if lost == "scheduler" else lambda: dismiss_workers(dask)
        )
        found = cellsim.replicate(
            "breakdowns", replications=200_000, seed=1, cluster=dask.scheduler_address
        )
    assert found.to_json() == alone.to_json()
    assert "the rest is done in this process" in caplog.text


def test_a_worker_with_another_version(cli, monkeypatch):
    here = os.getpid()
    monkeypatch.setattr(cluster, "version", lambda _: "2.0" if os.getpid() == here else "1.0")
    with local_cluster(1) as dask:
        done = cli("replicate", "breakdowns", "--cluster", dask.scheduler_address)
    assert done.exit_code == 2
    assert "has cellsim 1.0. Install cellsim 2.0 there." in done.stderr


def test_a_cluster_without_workers(cli, monkeypatch):
    monkeypatch.setattr(cluster, "SECONDS_WITHOUT_WORKERS", 0.5)
    with local_cluster(0) as dask:
        done = cli("replicate", "breakdowns", "--cluster", dask.scheduler_address)
    assert done.exit_code == 2
    assert "has no workers" in done.stderr


@pytest.mark.parametrize("listening", [False, True])
def test_an_address_that_does_not_answer(cli, monkeypatch, listening):
    monkeypatch.setattr(cluster, "SECONDS_TO_CONNECT", 0.5)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        if listening:
            silent.listen()
        address = f"tcp://127.0.0.1:{silent.getsockname()[1]}"
        done = cli("sweep", "castings", "--vary", "agv.count=1,2", "--cluster", address)
    assert (done.exit_code, done.stderr.count("\n")) == (2, 1)
    assert f"no Dask scheduler answers at {address}" in done.stderr


def test_a_cluster_without_the_extra(cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    assert ".[cluster]" in cli("replicate", "castings", "--cluster", "anywhere").stderr
