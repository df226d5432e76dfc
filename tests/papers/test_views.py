"""Each view against its formula as the papers write it."""

import numpy as np
import pytest
from numpy import exp, sqrt
from places import times

from bathtub.data import Lifetimes
from bathtub.inference.fit import fit
from bathtub.papers import views

FORMULAS = {
    "DW": (lambda x, q, b: q**x**b, (0.9, 0.7)),
    "DMW": (lambda x, q, b, c: q ** (x**b * c**x), (0.9, 0.4, 1.05)),
    "DMW_SARHAN": (lambda x, q, b, a: q ** (x**b * a**x), (0.9, 0.4, 1.05)),
    "DADDW": (lambda x, q1, a, q2, b: q1**x**a * q2**x**b, (0.9, 0.5, 0.999, 2.0)),
    "DADDW_SARHAN": (lambda x, q, b, t, g: q ** (x**b + t * x**g), (0.9, 0.5, 0.01, 2.0)),
    "DMWE": (lambda x, q, a, b: q ** (a * (exp((x / a) ** b) - 1)), (0.95, 8.0, 0.6)),
    "DRMW": (lambda x, q, b, c: q ** (sqrt(x) * (1 + b * c**x)), (0.9, 0.2, 1.1)),
    "DTPBT": (lambda x, q, b: q ** (exp(x**b) - 1), (0.95, 0.4)),
    "DQHM": (lambda x, a, b, c: exp(-a * x - b * x**2 / 2 - c * x**3 / 3), (0.05, -0.004, 0.0002)),
    "LOG_LOGISTIC": (lambda x, a, c: 1 / (1 + c * x**a), (2.0, 0.01)),
    "INVERSE_WEIBULL": (lambda x, q, b: 1 - q**x**-b, (0.2, 1.3)),
    "INVERSE_RAYLEIGH": (lambda x, q: 1 - q**x**-2, (0.2,)),
}


@pytest.mark.parametrize("name", FORMULAS)
def test_a_view_is_the_papers_formula_and_converts_back(name):
    view, (survival, values), x = getattr(views, name), FORMULAS[name], np.arange(1.0, 30)
    law = view.distribution(**dict(zip(view.names, values, strict=True)))
    assert law.sf(x - 1) == pytest.approx(survival(x, *values))
    assert view.notation.to_paper(*law.params.values()) == pytest.approx(values)


@pytest.mark.parametrize("name", ["DW", "DMW", "DQHM", "DTPBT"])
def test_standard_errors_are_those_of_the_information_in_the_papers_parameters(name):
    view, survival, x = getattr(views, name), FORMULAS[name][0], np.floor(times("aarset"))
    found = fit(Lifetimes(x, cells="floor"), view.family)
    top = np.array(list(view.estimates(found).values()))
    steps = np.diag(2e-5 * top)

    def loglik(values):
        return np.log(survival(x, *values) - survival(x + 1, *values)).sum()

    bend = [
        [loglik(top + u + v) - loglik(top + u - v) - loglik(top - u + v) + loglik(top - u - v) for u in steps]
        for v in steps
    ]
    errors = sqrt(np.diag(steps @ np.linalg.inv(-np.array(bend) / 4) @ steps))
    assert list(view.standard_errors(found).values()) == pytest.approx(errors, rel=5e-3)


def test_a_fit_without_an_estimate_has_no_numbers():
    found = fit(Lifetimes([3, 4], [0, 0], cells="floor"), views.DW.family)
    assert np.isnan([*views.DW.estimates(found).values(), *views.DW.standard_errors(found).values()]).all()
