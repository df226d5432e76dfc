"""The inverse Weibull, or Fréchet: F = exp(−(t/scale)^−shape). Its hazard is always unimodal."""

from sympy import exp, log

from bathtub.families.family import Family, Search
from bathtub.families.parameters import age, positive
from bathtub.symbolic.functions import flip

inverse_weibull = Family(
    "inverse_weibull",
    [positive("shape"), age("scale")],
    lambda t, shape, scale: exp(flip(shape * (log(scale) - log(t)))),
    title="inverse Weibull",
    search=Search(
        lambda data: [(data.shape / k, scale) for k in (1, 3) for scale in (data.scale, data.quantile(0.4).item())]
    ),
)
