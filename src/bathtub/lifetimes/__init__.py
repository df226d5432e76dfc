"""The data type, and reading files into it."""

from bathtub.lifetimes.data import CELLS, Lifetimes, RowError

__all__ = ["CELLS", "Lifetimes", "RowError"]
