"""Reading lifetimes, or a log of repairs, from a file as its owner saved it or from a DataFrame."""

from typing import Any

from bathtub.data import Lifetimes, Repairs
from bathtub.reading.logs.reader import read_repairs
from bathtub.reading.options import OPTIONS, is_log
from bathtub.reading.reader import read

__all__ = ["OPTIONS", "is_log", "read", "read_either", "read_repairs"]


def read_either(source: Any, **options: Any) -> Lifetimes | Repairs:
    """A log if the options name its machines, and otherwise lifetimes."""
    return read_repairs(source, **options) if is_log(options) else read(source, **options)
