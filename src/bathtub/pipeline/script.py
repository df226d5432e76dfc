"""What every rule's script needs: a log, and a way to write its outputs."""

import gc
import logging
import sys
import traceback
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from bathtub.errors import InputError
from bathtub.outputs import write_result


@contextmanager
def logged(log: str) -> Iterator[None]:
    """Sends notes to the log. Bad input ends the job with one message."""
    # The imports are done, and their many objects are never garbage.
    gc.freeze()
    with Path(log).open("w", encoding="utf-8") as file:
        logging.getLogger("bathtub").addHandler(logging.StreamHandler(file))
        logging.getLogger("bathtub").setLevel(logging.INFO)
        try:
            yield
        except InputError as error:
            for stream in (file, sys.stderr):
                print(f"Error: {error}", file=stream)
            sys.exit(2)
        except Exception:
            traceback.print_exc(file=file)
            raise


def write_outputs(outputs: Iterable[str], files: Mapping[str, bytes]) -> None:
    """Gives each output that the rule declares the content under its name."""
    paths = list(map(Path, outputs))
    if unmatched := files.keys() ^ {path.name for path in paths}:
        raise ValueError(f"The rule must declare just the files that it makes, unlike {sorted(unmatched)}.")
    for path in paths:
        write_result(path, files[path.name])
