"""How estimators and intervals behave on samples from a known law."""

from bathtub.inference.simulation.design import INTERVALS, Design
from bathtub.inference.simulation.run import replicate
from bathtub.inference.simulation.summary import accuracy, coverage, in_order, outcomes

__all__ = ["INTERVALS", "Design", "accuracy", "coverage", "in_order", "outcomes", "replicate"]
