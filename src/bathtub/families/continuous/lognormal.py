"""The lognormal: log T is normal, with standard deviation `shape` and mean log(scale)."""

from sympy import log

from bathtub.families.family import Family, Search
from bathtub.families.parameters import age, positive
from bathtub.symbolic.functions import log_normal_cdf

lognormal = Family(
    "lognormal",
    [positive("shape"), age("scale")],
    lambda t, shape, scale: -log_normal_cdf((log(scale) - log(t)) / shape),
    search=Search(lambda data: [(data.spread, data.scale)]),
)
