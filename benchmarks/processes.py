"""Times whole processes. The memory figures need Linux or macOS."""

import os
import re
import subprocess
import sys
import time
from statistics import median
from typing import NamedTuple


class Measurement(NamedTuple):
    seconds: float
    megabytes: float
    makespan: str | None


def measure_once(arguments):
    started = time.perf_counter()
    command, both = [sys.executable, *arguments], subprocess.STDOUT
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=both, text=True) as child:
        output = child.stdout.read()
        _, status, usage = os.wait4(child.pid, 0)
    if status:
        raise SystemExit(f"{arguments} failed: {output}")
    found = re.search(r"Makespan +([\d,]*\d)", output)
    megabytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
    return Measurement(
        time.perf_counter() - started, megabytes, found and found[1].replace(",", "")
    )


def side_by_side(commands, rounds):
    """Median wall times of whole processes, taking turns so that drift hits all alike."""
    runs = zip(
        *([measure_once(command) for command in commands] for _ in range(rounds)), strict=True
    )
    return [each[0]._replace(seconds=median(run.seconds for run in each)) for each in runs]
