"""The scenarios that ship with cellsim."""

import filecmp
import os
from functools import partial
from pathlib import Path

from cellsim.io.write.output_files import write_all
from cellsim.messages.errors import notice

_PACKAGE = Path(__file__).parents[1]
# A wheel holds them inside the package; a checkout keeps them beside it.
_FOLDER = (_PACKAGE if (_PACKAGE / "scenarios").is_dir() else _PACKAGE.parent) / "scenarios"


def example_paths() -> dict[str, Path]:
    """Each bundled scenario's file, by name."""
    return {path.stem: path for path in sorted(_FOLDER.glob("*.toml"))}


def examples() -> dict[str, str]:
    """List the bundled scenarios.

    Returns
    -------
    dict
        Each one's name, with the one thing that it teaches.

    Examples
    --------
    >>> "gearbox" in cellsim.examples()
    True
    """
    return {
        name: path.read_text(encoding="utf-8").partition("\n")[0].removeprefix("# ")
        for name, path in example_paths().items()
    }


def copy_examples(folder: str | os.PathLike[str]) -> list[Path]:
    """Copy the bundled files into a folder. Nothing is overwritten.

    Parameters
    ----------
    folder
        Where to. It is made if it is not there.

    Returns
    -------
    list of Path
        The files that are new.

    Raises
    ------
    InputError
        If the folder cannot be written to.

    Examples
    --------
    >>> "gearbox.toml" in [path.name for path in cellsim.copy_examples("mine")]
    True
    """
    writers = {}
    for source in sorted(path for path in _FOLDER.iterdir() if path.is_file()):
        target = Path(folder, source.name)
        if not os.path.lexists(target):
            writers[target] = partial(_copy, source)
        elif not filecmp.cmpfiles(_FOLDER, folder, [source.name], shallow=False)[0]:
            notice(f"kept your own {target}, which differs from the bundled one.")
    write_all(writers)
    return list(writers)


def _copy(source: Path, target: Path) -> None:
    target.write_bytes(source.read_bytes())
