"""The data types, and merging, coarsening and batching their rows."""

from bathtub.data.lifetimes import CELLS, Lifetimes, RowError

__all__ = ["CELLS", "Lifetimes", "RowError"]
