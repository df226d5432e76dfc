"""Reading lifetimes from a file as its owner saved it, or from a DataFrame."""

from bathtub.lifetimes.reading.options import OPTIONS
from bathtub.lifetimes.reading.reader import read

__all__ = ["OPTIONS", "read"]
