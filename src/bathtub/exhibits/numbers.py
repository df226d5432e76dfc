"""Numbers as a reader wants them: rounded to what they deserve, with a real minus sign."""

import math
import re
from numbers import Integral, Real

_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def number(value: float, digits: int = 4) -> str:
    """To some significant digits; with a power of ten only if it is very large or small."""
    if math.isnan(value):
        return "–"
    if math.isinf(value):
        return "∞" if value > 0 else "−∞"
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    power = int(exponent)
    if value == 0 or -5 < power < 7:
        text = f"{float(f'{mantissa}e{power}'):,.{max(digits - 1 - power, 0)}f}"
        if value == round(value):
            text = text.partition(".")[0]
    else:
        text = f"{mantissa}×10{str(power).translate(_SUPERSCRIPTS)}"
    return text.replace("-", "−")


def p_value(p: float) -> str:
    return "p < 0.001" if p < 0.001 else f"p = {p:.2g}"


def percent(share: float) -> str:
    """To two digits of the share or of its complement, whichever is nearer its limit."""
    if math.isnan(share):
        return "–"
    gap = min(share, 1 - share)
    if gap < 1e-6:
        return f"{100 * share:.0f}%"
    return f"{100 * share:.{max(0, -1 - math.floor(math.log10(gap)))}f}%"


def shown(value: object, spec: str = "") -> str:
    """A table's cell."""
    if value is None or isinstance(value, str):
        return "–" if value is None else value
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, Real) and spec and math.isfinite(value):
        text, digits = format(value, spec), re.search(r"\.(\d+)g$", spec)
        return number(float(value), int(digits[1])) if digits and "e" in text else text.replace("-", "−")
    if isinstance(value, Integral):
        return f"{value:,}".replace("-", "−")
    return number(float(value)) if isinstance(value, Real) else str(value)
