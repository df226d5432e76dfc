"""The frame around a script that computes, and so must know the user's families."""

import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

from bathtub.blocks import Shard
from bathtub.pipeline.script import logged


@contextmanager
def job(log: str, formulas: Sequence[Mapping[str, Any]] = ()) -> Iterator[None]:
    with logged(log):
        with warnings.catch_warnings():
            # The user saw these when the config was checked.
            warnings.simplefilter("ignore")
            define_all(formulas)
        yield


def define_all(formulas: Sequence[Mapping[str, Any]]) -> None:
    for formula in formulas:
        from bathtub.families.typed.definition import define

        define(**formula)


def shard_of(wildcards: Any) -> Shard:
    return Shard(int(wildcards.shard), int(wildcards.shards))
