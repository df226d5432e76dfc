"""The command line. Results go to standard output, notes to standard error, and bad input exits with 2."""

import gc
import io
import os
import sys
import warnings
from collections.abc import Sequence

from bathtub.cli.interrupt import INTERRUPTED, exit_on_interrupt


def program() -> None:
    """The installed command. Most of a quick run goes on imports, whose many objects are never garbage."""
    exit_on_interrupt()
    # We open no window, and matplotlib cannot be imported if this names a backend that is not installed.
    os.environ.pop("MPLBACKEND", None)
    gc.set_threshold(200_000)
    status = main()
    gc.freeze()
    sys.exit(status)


def main(arguments: Sequence[str] | None = None) -> int:
    # The matrices here are tiny, and starting BLAS threads costs more than they save.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    try:
        if arguments[:1] == ["run"] and arguments[1:] not in (["-h"], ["--help"]):
            from bathtub.pipeline.launch import run_workflow

            return run_workflow(arguments[1:])
        return _command(arguments)
    except KeyboardInterrupt:
        return INTERRUPTED


def _command(arguments: list[str]) -> int:
    import logging

    from bathtub.cli import commands
    from bathtub.cli.arguments import parse
    from bathtub.errors import InputError

    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    options = parse(arguments)
    notes, handler = logging.getLogger("bathtub"), logging.StreamHandler(sys.stderr)
    notes.setLevel(logging.INFO)
    notes.addHandler(handler)
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_: notes.warning("Warning: %s", message)
            getattr(commands, options.command)(options)
            sys.stdout.flush()
    except BrokenPipeError:
        # The reader, such as `head`, has all that it wants. Python would complain again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except InputError as error:
        print(f"Error: {error}", file=sys.stderr)
        return 2
    except OSError as error:
        print(f"Error: {error.filename or 'a file'}: {error.strerror}.", file=sys.stderr)
        return 2
    finally:
        notes.removeHandler(handler)
    return 0
