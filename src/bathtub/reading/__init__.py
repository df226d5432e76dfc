"""Reading lifetimes from a file as its owner saved it, or from a DataFrame."""

from bathtub.reading.options import OPTIONS
from bathtub.reading.reader import read

__all__ = ["OPTIONS", "read"]
