"""Where a command's words go: results to standard output, all else to standard error."""

import io
import logging
import os
import signal
import sys
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager, redirect_stdout, suppress
from pathlib import Path

import typer

from cellsim.messages.errors import NOTICES, ON_THE_SCREEN, InputError, as_flag, options_spelt
from cellsim.model.doubts import Doubt

VALIDATION_FAILED = 1
BAD_INPUT = 2


@contextmanager
def working() -> Iterator[None]:
    """Do a command's work: notices are shown, and bad input ends it with one message."""
    handler = logging.StreamHandler(sys.stderr)
    handler.setFormatter(logging.Formatter("Note: %(message)s"))
    handler.addFilter(lambda record: not isinstance(record.msg, Doubt))  # the result has them
    NOTICES.addHandler(handler)
    try:
        # A plug-in's print() must not end up inside the JSON.
        with redirect_stdout(sys.stderr), options_spelt(as_flag):
            yield
    except InputError as error:
        print(f"Error: {error}", file=sys.stderr)
        raise typer.Exit(BAD_INPUT) from None
    finally:
        NOTICES.removeHandler(handler)


def conclude(text: Iterable[str], valid: bool, written: Collection[Path]) -> None:
    """Print a command's result, and then the files that it wrote."""
    _print_the_result(text)
    if not valid:
        raise typer.Exit(VALIDATION_FAILED)
    if written:
        print(f"Wrote {', '.join(map(str, written))}", file=sys.stderr)


def _print_the_result(text: Iterable[str]) -> None:
    try:
        sys.stdout.writelines(text)
        sys.stdout.flush()
    except BrokenPipeError:
        raise  # the reader has seen enough, and typer ends quietly
    except OSError as error:
        print(f"Error: the output cannot be written: {error.strerror}.", file=sys.stderr)
        sys.stdout = io.StringIO()  # or Python would try again as it ends
        raise typer.Exit(BAD_INPUT) from None


def tolerate_any_console() -> None:
    """Escape what the console's code page cannot show, rather than crash on a job's name."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")


def say_nothing_twice() -> None:
    """If both streams go to one place, a summary leaves out what a notice has said already."""
    with suppress(OSError, ValueError, AttributeError):
        streams = sys.stdout, sys.stderr
        is_one_terminal = all(stream.isatty() for stream in streams)
        out, err = (os.fstat(stream.fileno()) for stream in streams)
        # On Windows, no pipe has a number of its own.
        if is_one_terminal or (out.st_ino and os.path.samestat(out, err)):
            ON_THE_SCREEN.set(set())


def end_on_sigterm_as_on_ctrl_c() -> None:
    """Then the workers are stopped, drafts are removed, and a search keeps its best sequence."""
    signal.signal(signal.SIGTERM, signal.default_int_handler)
