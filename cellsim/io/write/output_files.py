"""Writes several files so that a failure leaves the existing ones as they were."""

import os
import shutil
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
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
        with while_writing(target):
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
    with ExitStack() as scratch:
        drafts = {}
        for target, write in writers.items():
            with while_writing(target):
                real = target.resolve()
                real.parent.mkdir(parents=True, exist_ok=True)
                drafts[target] = scratch.enter_context(_scratch_file(real, target.suffix))
                write(drafts[target])
                if real.exists():
                    shutil.copymode(real, drafts[target])
        _move_into_place(drafts, scratch)


def _move_into_place(drafts: Mapping[Path, Path], scratch: ExitStack) -> None:
    """On Windows, a file that Excel has open may fail only now. The others are then put back."""
    with ExitStack() as undo:
        for number, (target, draft) in enumerate(drafts.items(), 1):
            with while_writing(target):
                real = target.resolve()
                old = None
                if real.exists() and number < len(drafts):
                    old = scratch.enter_context(_scratch_file(real, target.suffix))
                    _keep_copy(real, old)
                draft.replace(real)
                if number < len(drafts):
                    undo.callback(_put_back, old, real)
        undo.pop_all()


def _keep_copy(original: Path, copy: Path) -> None:
    try:
        copy.hardlink_to(original)
    except OSError:  # not every file system has links
        shutil.copy2(original, copy)


def _put_back(old: Path | None, target: Path) -> None:
    with while_writing(target):
        if old is None:
            target.unlink()
        else:
            old.replace(target)


@contextmanager
def _scratch_file(neighbour: Path, suffix: str) -> Iterator[Path]:
    path = neighbour.with_name(f".cellsim-{os.urandom(6).hex()}{suffix}")
    try:
        yield path
    finally:
        with suppress(OSError):
            path.unlink()


@contextmanager
def while_writing(target: Path) -> Iterator[None]:
    """Turn a full disk, or any other failure of the system in this block, into one message."""
    try:
        yield
    except OSError as error:
        message = f"{target} cannot be written: {error.strerror}."
        if isinstance(error, PermissionError):
            message += " If another program has it open, close it."
        raise InputError(message) from None
