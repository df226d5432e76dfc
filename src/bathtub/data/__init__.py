"""The data types, and merging, coarsening and batching their rows."""

from bathtub.data.checks import RowError
from bathtub.data.lifetimes import CELLS, Lifetimes
from bathtub.data.repairs import Repairs

__all__ = ["CELLS", "Lifetimes", "Repairs", "RowError"]
