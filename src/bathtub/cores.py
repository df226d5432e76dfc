"""Independent pieces of work on all the cores, for the command line. No result depends on how many there are."""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from typing import Any, TypeVar

from bathtub.progress import progress

Item = TypeVar("Item")
Result = TypeVar("Result")

# Each copy of the process needs working memory of its own, and 19 families keep no more than this busy.
_MOST_CORES = 8
_state: dict[str, Any] = {"cores": 1}


@contextmanager
def all_cores() -> Iterator[None]:
    """A user's own program is never copied behind its back, so this is off by default. It is safe only on Linux."""
    _state["cores"] = min(len(os.sched_getaffinity(0)), _MOST_CORES) if sys.platform == "linux" else 1
    try:
        yield
    finally:
        _state["cores"] = 1


def each(function: Callable[[Item], Result], items: Sequence[Item], label: str) -> list[Result]:
    """`function` of each item. The copies inherit both, so only the results need to be pickled."""
    cores = min(_state["cores"], len(items))
    if cores < 2:
        return [function(item) for item in progress(items, label)]
    _state["work"] = function, items
    try:
        with ProcessPoolExecutor(cores, multiprocessing.get_context("fork"), _become_a_copy) as pool:
            futures = [pool.submit(_work, index) for index in range(len(items))]
            return [future.result() for future in progress(futures, label)]
    finally:
        del _state["work"]


def _work(index: int) -> Any:
    function, items = _state["work"]
    return function(items[index])


def _become_a_copy() -> None:
    """It shows no progress of its own, and ends when the original does, however that is stopped."""
    _state["cores"], sys.stderr = 1, None
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def end_with_the_original() -> None:
        if original := multiprocessing.parent_process():
            original.join()
        os._exit(1)

    threading.Thread(target=end_with_the_original, daemon=True).start()
