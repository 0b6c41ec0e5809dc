"""The scenarios that ship with cellsim."""

import os
from pathlib import Path

from cellsim.messages.errors import InputError, notice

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
    copied = []
    try:
        Path(folder).mkdir(parents=True, exist_ok=True)
        for source in sorted(path for path in _FOLDER.iterdir() if path.is_file()):
            target = Path(folder, source.name)
            if not target.exists():
                target.write_bytes(source.read_bytes())
                copied.append(target)
            elif target.read_bytes() != source.read_bytes():
                notice(f"kept your own {target}, which differs from the bundled one.")
    except OSError as error:
        raise InputError(f"{error.filename}: cannot copy there: {error.strerror}.") from None
    return copied
