"""The array type that every layer passes around, and a guard for arithmetic on it."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

# Decorates a function in which overflow, underflow and NaN are expected, and are dealt with where they arise.
quietly = np.errstate(all="ignore")
