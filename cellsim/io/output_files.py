"""Writes several files so that a failure leaves the existing ones as they were."""

import os
import shutil
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from cellsim.messages.errors import InputError


def check_suffix(path: Path, kind: str, suffixes: Collection[str]) -> str:
    """The path's ending in lower case, if it is one of those that this kind of file can have."""
    if path.suffix.lower() not in suffixes:
        raise InputError(f"{path}: the {kind} file's name must end in {' or '.join(suffixes)}.")
    return path.suffix.lower()


def check_targets(targets: Collection[Path], inputs: Collection[Path]) -> None:
    """Refuse paths that cannot be written, or that would destroy an input or each other."""
    seen = set()
    for target in targets:
        with _reporting(target):
            real = target.resolve()
            if real in seen:
                raise InputError(f"{target} is named for two outputs. Give each its own file.")
            seen.add(real)
            if not real.exists():
                continue
            if any(source.exists() and real.samefile(source) for source in inputs):
                raise InputError(f"{target} is an input of this run. Write to another file.")
            if not real.is_file():
                raise InputError(f"{target} is a folder or a device. Name a file.")
            # On Windows this fails while Excel has the file open.
            real.open("ab").close()


def planned_paths(
    files: Mapping[str, str | os.PathLike[str] | None],
    suffixes: Mapping[str, Collection[str]],
    inputs: Collection[Path],
) -> dict[str, Path]:
    """The files that are asked for, by kind, once their endings and places are known to be good."""
    paths = {kind: Path(file) for kind, file in files.items() if file is not None}
    for kind, path in paths.items():
        check_suffix(path, kind, suffixes[kind])
    check_targets(paths.values(), inputs)
    return paths


def write_all(writers: Mapping[Path, Callable[[Path], None]]) -> None:
    """Let each writer fill a draft beside its target, then move all the drafts into place."""
    drafts: dict[Path, Path] = {}
    try:
        for target, write in writers.items():
            with _reporting(target):
                real = target.resolve()
                real.parent.mkdir(parents=True, exist_ok=True)
                drafts[target] = real.with_name(f".cellsim-{os.urandom(6).hex()}{target.suffix}")
                write(drafts[target])
                if real.exists():
                    shutil.copymode(real, drafts[target])
        for target, draft in drafts.items():
            with _reporting(target):
                draft.replace(target.resolve())
    finally:
        for draft in drafts.values():
            with suppress(OSError):
                draft.unlink()


@contextmanager
def _reporting(target: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        message = f"{target} cannot be written: {error.strerror}."
        if isinstance(error, PermissionError):
            message += " If another program has it open, close it."
        raise InputError(message) from None
