"""The exponential: a constant hazard. On cells it is the geometric."""

from bathtub.families.family import Family, Search
from bathtub.families.parameters import age

exponential = Family(
    "exponential",
    [age("scale")],
    lambda t, scale: t / scale,
    search=Search(lambda data: [(data.scale_for(1),)]),
)
