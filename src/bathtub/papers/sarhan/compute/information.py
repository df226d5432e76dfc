"""The second derivatives of section 4.2."""

import numpy as np

from bathtub.arrays import Array
from bathtub.data import Lifetimes


@np.errstate(all="ignore")
def information(data: Lifetimes, q: float, beta: float, corrected: bool) -> Array:
    """The observed information of section 4.2, by its formulas as printed or as corrected."""
    x = np.stack((data.lower, data.upper))
    power, log_x, log_q = x**beta, np.log(np.maximum(x, 1)), np.log(q)
    grown = np.exp(power)
    r = q**grown

    def across(term: Array) -> Array:
        return term[0] - term[1]

    w, w_q, w_b = across(r), across(r * grown) / q, across(r * grown * power * log_x) * log_q
    w_bb = across(r * grown * power * log_x**2 * (1 + power * (1 + grown * log_q))) * log_q
    if corrected:
        w_qq = across(r * grown * (grown - 1)) / q**2
        w_qb = log_q / q * (across(r * grown**2 * power * log_x) + w_b / log_q**2)
    else:
        w_qq = across(r * grown * (r * grown - 1)) / q**2
        w_qb = log_q / q * (across(r * grown**2 * log_x) + w_b / log_q)
    slopes = np.array([w_q, w_b]) / w
    hessian = (np.array([[w_qq, w_qb], [w_qb, w_bb]]) / w - slopes[:, None] * slopes) @ data.count
    hessian[0, 0] += (1 if corrected else -1) * data.n / q**2
    return -hessian
