"""The log-logistic: the odds of failure are a power of age. `scale` is the median."""

from sympy import log

from bathtub.families.family import Family, Search
from bathtub.families.parameters import age, positive
from bathtub.symbolic.functions import logaddexp

loglogistic = Family(
    "loglogistic",
    [positive("shape"), age("scale")],
    lambda t, shape, scale: logaddexp(0, shape * (log(t) - log(scale))),
    title="log-logistic",
    search=Search(lambda data: [(data.shape, data.scale)]),
)
