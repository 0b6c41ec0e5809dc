"""Where a command's words go: results to standard output, all else to standard error."""

import io
import logging
import sys
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager, redirect_stdout
from pathlib import Path

import typer

from cellsim.messages.errors import NOTICES, InputError, as_flag, options_spelt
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
    sys.stdout.writelines(text)
    sys.stdout.flush()
    if not valid:
        raise typer.Exit(VALIDATION_FAILED)
    if written:
        print(f"Wrote {', '.join(map(str, written))}", file=sys.stderr)


def tolerate_any_console() -> None:
    """Escape what the console's code page cannot show, rather than crash on a job's name."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
