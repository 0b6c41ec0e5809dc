"""Where a command's words go: results to standard output, all else to standard error."""

import io
import logging
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout

import typer

from cellsim.model.errors import NOTICES, InputError

VALIDATION_FAILED = 1
BAD_INPUT = 2


@contextmanager
def working() -> Iterator[None]:
    """Do a command's work: notices are shown, and bad input ends it with one message."""
    handler = logging.StreamHandler(sys.stderr)
    handler.setFormatter(logging.Formatter("Note: %(message)s"))
    NOTICES.addHandler(handler)
    try:
        # A plug-in's print() must not end up inside the JSON.
        with redirect_stdout(sys.stderr):
            yield
    except InputError as error:
        print(f"Error: {error}", file=sys.stderr)
        raise typer.Exit(BAD_INPUT) from None
    finally:
        NOTICES.removeHandler(handler)


def tolerate_any_console() -> None:
    """Escape what the console's code page cannot show, rather than crash on a job's name."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
