"""The paper's parameters, and its names for three of our estimators."""

from bathtub.families.continuous import chen
from bathtub.inference.estimators import estimator
from bathtub.papers.views import DTPBT

# The DTPBT on its ceil cells is this family, whose name seeds the simulation.
CHEN = chen
METHODS = {"ML": estimator("ml"), "LS": estimator("least_squares"), "QE": estimator("quartiles")}
in_paper = DTPBT.notation.values
