"""The frame around a rule's script."""

import gc
import logging
import sys
import traceback
import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from bathtub.errors import InputError


@contextmanager
def job(log: str, formulas: Sequence[Mapping[str, Any]] = ()) -> Iterator[None]:
    """Sends notes to the log and defines the user's families. Bad input ends the job with one message."""
    # The imports are done, and their many objects are never garbage.
    gc.freeze()
    with Path(log).open("w", encoding="utf-8") as file:
        logging.getLogger("bathtub").addHandler(logging.StreamHandler(file))
        logging.getLogger("bathtub").setLevel(logging.INFO)
        try:
            with warnings.catch_warnings():
                # The user saw these when the config was checked.
                warnings.simplefilter("ignore")
                define_all(formulas)
            yield
        except InputError as error:
            for stream in (file, sys.stderr):
                print(f"Error: {error}", file=stream)
            sys.exit(2)
        except Exception:
            traceback.print_exc(file=file)
            raise


def define_all(formulas: Sequence[Mapping[str, Any]]) -> None:
    for formula in formulas:
        from bathtub.families.typed.definition import define

        define(**formula)


def shard_of(wildcards: Any) -> Any:
    from bathtub.blocks import Shard

    return Shard(int(wildcards.shard), int(wildcards.shards))
