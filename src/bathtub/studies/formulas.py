"""A family's formulas, typeset."""

import re

import sympy
from sympy.printing.latex import LatexPrinter, greek_letters_set

from bathtub.families.family import Family
from bathtub.families.formulas import T
from bathtub.families.lattice import X
from bathtub.symbolic.functions import after, plain

# Longer LaTeX than this runs off a page.
_LONGEST = 420


class _Printer(LatexPrinter):
    """sympy reads accents into names, so that `shapehat` or `abs1` change meaning. Here a name is only a name."""

    def _print_Symbol(self, expr: sympy.Symbol, style: str = "plain") -> str:
        stem, digits = re.findall(r"(.+?)(\d*)$", expr.name)[0]
        if stem in greek_letters_set and stem != "omicron":
            text = f"\\{stem}"
        elif stem.isascii() and len(stem) == 1:
            text = stem
        else:
            text = r"\mathrm{" + re.sub(r"[\W_]", r"\\_", stem) + "}"
        return f"{text}_{{{digits}}}" if digits else f"{{{text}}}"


def typeset(family: Family) -> list[str]:
    """The cumulative hazard, the hazard and what follows from them, in LaTeX; nothing if neither has a closed form."""
    if family.forms.discrete_hazard:
        hazard = _latex(family.forms.discrete_hazard(X, *family.symbols))
        return [
            r"h(x) = P(X = x \mid X \ge x)" + (f" = {hazard}" if hazard else ""),
            r"P(X > x) = \prod_{j=0}^{x} (1 - h(j)), \qquad x = 0, 1, 2, \ldots",
        ]
    formula = family.formula.replace(lambda part: part.func.__name__ == "wall", lambda _: sympy.S.Zero)
    # The end of the support is stated beside the formula, not inside it.
    formula = formula.args[1] if family.support.end and isinstance(formula, after) else formula
    level, hazard = _latex(formula), _latex(family.hazard_formula)
    if not (level or hazard):
        return []
    ends = {str(symbol): _latex(symbol) for symbol in family.symbols}
    support = rf", \qquad t < {ends[family.support.end]}" if family.support.end else ""
    return [
        "H(t) = " + (level or r"\int_0^t h(u) \, du") + support,
        "h(t) = " + (hazard or "H'(t)"),
        r"S(t) = e^{-H(t)}, \qquad f(t) = h(t) \, e^{-H(t)}",
    ]


def _latex(expression: sympy.Expr) -> str:
    """Empty if the expression is too long, or rests on a function that is computed numerically."""
    expression = plain(expression)
    if any(hasattr(part.func, "numeric") for part in expression.atoms(sympy.Function)):
        return ""
    # sympy writes (t/s)^k as t^k (1/s)^k; a stand-in for t that may be negative lets the two be joined again.
    age = sympy.Symbol(T.name)
    forms = [sympy.powsimp(form, force=True, deep=True) for form in (expression, expression.xreplace({T: age}))]
    text = min((_Printer({"ln_notation": True, "mul_symbol": r"\,"}).doprint(form) for form in forms), key=len)
    return text if len(text) <= _LONGEST else ""
