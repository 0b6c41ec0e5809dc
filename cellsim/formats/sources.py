"""Turns whatever a user names as the source into a scenario."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from cellsim.formats.examples import example_paths
from cellsim.formats.job_table import parse_job_table
from cellsim.formats.text_file import read_text
from cellsim.model.errors import InputError, did_you_mean, notice, shorten
from cellsim.model.scenario import Scenario

Source = Scenario | str | os.PathLike[str]


def load(
    source: Source,
    *,
    t_ab: float | None = None,
    t_ba: float | None = None,
    encoding: str | None = None,
) -> Scenario:
    """Read a scenario.

    Parameters
    ----------
    source
        A scenario file, a CSV job table, the name of a bundled example, or a ``Scenario``.
    t_ab, t_ba
        Travel times that replace the source's own.
    encoding
        The files' text encoding, if it is neither Unicode nor Windows-1252.
    """
    travel = {key: time for key, time in (("t_ab", t_ab), ("t_ba", t_ba)) if time is not None}
    if isinstance(source, Scenario):
        return source.replace(**travel) if travel else source
    path = _locate(source)
    files = [path]

    def read_table(name: str) -> Scenario:
        files.append(path.parent / name.replace("\\", "/"))
        with _naming(files[-1]):
            return parse_job_table(read_text(files[-1], encoding), str(files[-1]))

    with _naming(path):
        text = read_text(path, encoding)
        if _is_scenario_file(path, text):
            from cellsim.formats.scenario_file import parse_scenario  # pydantic loads slowly

            scenario, stated = parse_scenario(text, read_table)
        else:
            scenario, stated = parse_job_table(text, str(path)), set()
    name = scenario.name or "".join(filter(str.isprintable, shorten(path.stem, 100)))
    scenario = scenario.replace(name=name, files=files, **travel)
    if unstated := [key for key in ("t_ab", "t_ba") if key not in stated | travel.keys()]:
        options = " and ".join("--" + key.replace("_", "-") for key in unstated)
        notice(
            f"{path} gives no travel time {' or '.join(unstated)}, so the cell runs with "
            f"{' = '.join(unstated)} = 0. Use {options} to change that."
        )
    return scenario


def _locate(source: str | os.PathLike[str]) -> Path:
    if not isinstance(source, str | os.PathLike):
        raise InputError(
            f"a source is a path, an example's name or a Scenario, not a {type(source).__name__}. "
            "For times that you have in Python, use Scenario(pa, pb)."
        )
    path, bundled = Path(source), example_paths()
    # Path.exists() raises on a name that is too long, where this returns False.
    exists, is_folder = os.path.exists(path), os.path.isdir(path)  # noqa: PTH110, PTH112
    if exists and not is_folder:
        return path
    if str(source) in bundled:
        return bundled[str(source)]
    if is_folder:
        raise InputError(f"{path} is a folder. Name a scenario file or a job table in it.")
    raise InputError(
        f"{shorten(str(path), 200)}: there is no such file or example."
        f"{did_you_mean(str(source), bundled)} 'cellsim examples' lists the examples."
    )


def _is_scenario_file(path: Path, text: str) -> bool:
    # Notepad likes to add .txt to a name, so the content counts too.
    has_jobs_key = re.search(r"(?m)^(jobs *=|\[\[jobs\]\])", text[:10_000])
    return path.suffix.lower() == ".toml" or bool(has_jobs_key)


@contextmanager
def _naming(path: Path) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
