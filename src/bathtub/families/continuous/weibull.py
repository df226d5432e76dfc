"""Weibull (1951): a hazard that is a power of age. On floor cells it is the discrete Weibull of Nakagawa and Osaki."""

from bathtub.families.family import Family, Search
from bathtub.families.parameters import age, positive

weibull = Family(
    "weibull",
    [positive("shape"), age("scale")],
    lambda t, shape, scale: (t / scale) ** shape,
    title="Weibull",
    search=Search(lambda data: [data.weibull()]),
)
