"""The ages at which a family lets a unit fail."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np


@dataclass(frozen=True)
class Support:
    """By default a unit can fail at any positive age.

    `onset` and `end` name the parameters at which the support begins and ends. They are not regular: their estimates
    often sit on an observed age. A `discrete` family exists only on whole numbers, and its H(j) is
    −log P(the first j cells are survived).
    """

    onset: str | None = None
    end: str | None = None
    discrete: bool = False

    def last_age(self, params: Mapping[str, Any]) -> Any:
        return params[self.end] if self.end else np.inf

    def is_limit(self, name: str) -> bool:
        """Whether the support begins or ends at this parameter."""
        return name in (self.onset, self.end)
