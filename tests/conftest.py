import io
import sys
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings
from typer.testing import CliRunner

from cellsim.cli.app import app
from cellsim.messages import progress

pytest_plugins = ["browser"]

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=150,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def write():
    """Saves text or bytes under a name in the test's folder, and returns the name."""

    def save(name, content):
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return name

    return save


@pytest.fixture
def cli():
    """Runs a cellsim command in this process."""

    def invoke(*arguments, **more):
        return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False, **more)

    return invoke


@pytest.fixture
def watch_progress(monkeypatch):
    """Replaces standard error, and returns it. Progress shows there with no delay."""

    def watch(on_terminal=True):
        stream = io.StringIO()
        stream.isatty = lambda: on_terminal
        monkeypatch.setattr(sys, "stderr", stream)
        monkeypatch.setattr(progress, "_QUIET_SECONDS", 0)
        monkeypatch.setenv("TERM", "xterm")
        return stream

    return watch
