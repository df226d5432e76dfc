"""Where the tests find the project's data and the public data sets beside it."""

from pathlib import Path

import numpy as np
import pytest

ROOT = Path(__file__).parent.parent
SHARED = ROOT.parent / "shared" / "data"

needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="the public data sets in ../shared/data are absent")


def times(name):
    """The lifetimes of one of the papers' data sets."""
    return np.loadtxt(ROOT / "data" / f"{name}.csv", skiprows=1)
