"""A family from a typed formula, or from a construction on families that are known by name."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from numbers import Real
from typing import Any

import numpy as np
import sympy

from bathtub.arrays import Array, quietly
from bathtub.errors import InputError, unknown
from bathtub.families import constructions
from bathtub.families.catalogue import Recipe, lookup, register
from bathtub.families.discrete.polynomial_rate import polynomial_family
from bathtub.families.family import Family, Search
from bathtub.families.formulas import Forms, T
from bathtub.families.lattice import MOST_CELLS, UNKNOWN_PEAKS, X, lattice_family
from bathtub.families.parameters import Parameter, bounded, positive, real
from bathtub.families.sketch import Sketch
from bathtub.families.support import Support
from bathtub.families.typed import checks
from bathtub.families.typed.dimensions import with_dimensions
from bathtub.families.typed.from_score import INITIAL, H, hazard_with_excess
from bathtub.families.typed.from_ttt import U, ttt_family
from bathtub.families.typed.integrals import formula_of, hazard_family
from bathtub.symbolic.functions import after, function, log_of, tidy
from bathtub.symbolic.parser import NAME, parse

FORMULAS = ("cumulative_hazard", "survival", "hazard", "discrete_hazard", "ttt", "score_excess")
CONSTRUCTIONS = ("mixture", "series", "over_survival", "limited_failure", "failure_free")
_WAYS = (*FORMULAS, *CONSTRUCTIONS, "polynomial_hazard")
MOST_PARAMETERS = 8
_SCORE_STARTS = 200
_RATES = ("hazard", "discrete_hazard")

_wall = function("wall", lambda u: np.where(u < 1, 0.0, np.inf), lambda u: 0)


@quietly
def define(name: str, parameters: Mapping[str, Any] | None = None, discrete: bool = False, **definition: Any) -> Family:
    """Builds the family and makes it known by its name. `definition` holds one of the ways to define one."""
    family = _build(name, parameters, discrete, definition)
    checks.warn_if_confounded(family)
    return register(family, _recipe(name, parameters, discrete, definition))


def _recipe(name: str, parameters: Mapping[str, Any] | None, discrete: bool, definition: Mapping[str, Any]) -> Recipe:
    """A construction keeps its parts themselves, since their names may later stand for other families."""
    whole = {kind: _parts(value) if kind in CONSTRUCTIONS else value for kind, value in definition.items()}
    return _unpickle, (name, dict(parameters or {}), discrete, whole)


def _unpickle(*arguments: Any) -> Family:
    return register(_build(*arguments), _recipe(*arguments), replace=False)


@quietly
def _build(name: str, parameters: Mapping[str, Any] | None, discrete: bool, definition: Mapping[str, Any]) -> Family:
    if not isinstance(name, str) or not re.fullmatch(r"[^\W\d_][\w-]{0,59}", name):
        raise InputError(f"{name!r} cannot name a family. Use a letter, then letters, digits, - and _.")
    try:
        if "polynomial_hazard" in definition:
            return _polynomial(name, parameters or discrete, definition)
        for key in definition.keys() - set(_WAYS):
            hint = "`end` goes with polynomial_hazard only." if key == "end" else ""
            raise InputError(hint or unknown("way to define a family", key, _WAYS))
        if len(definition) != 1:
            raise InputError(f"Give exactly one of {', '.join(_WAYS)}.")
        ((kind, value),) = definition.items()
        if discrete and kind != "over_survival":
            raise InputError("`discrete` goes with over_survival only. Any family is discrete on whole-number cells.")
        if kind in CONSTRUCTIONS and parameters:
            raise InputError(f"A {kind} takes its parameters from its parts. Leave `parameters` out.")
        if kind in CONSTRUCTIONS:
            return _construct(name, kind, value, discrete)
        return _from_formula(name, kind, value, _parameters(parameters))
    except InputError as error:
        raise InputError(f"Family {name!r}: {error}") from None


def _polynomial(name: str, has_more: Any, definition: Mapping[str, Any]) -> Family:
    if has_more or definition.keys() != {"polynomial_hazard", "end"}:
        raise InputError("Give just polynomial_hazard, the degree, and end, the last age, at which the hazard is 1.")
    for key, most in (("polynomial_hazard", MOST_PARAMETERS), ("end", MOST_CELLS - 1)):
        value = definition[key]
        if isinstance(value, bool) or not isinstance(value, Real) or value not in range(1, most + 1):
            raise InputError(f"{key} must be a whole number from 1 to {most}, not {value!r}.")
    family = polynomial_family(int(definition["polynomial_hazard"]), int(definition["end"]), throughout=True)
    return replace(family, name=name, title="")


def _parts(value: Any) -> list[Family]:
    return [lookup(part) for part in (value if isinstance(value, list | tuple) else [value])]


def _construct(name: str, kind: str, value: Any, discrete: bool) -> Family:
    parts = _parts(value)
    if sum(len(part.parameters) for part in parts) > 2 * MOST_PARAMETERS:
        raise InputError(f"The parts have more than {2 * MOST_PARAMETERS} parameters in all.")
    if kind not in ("mixture", "series") and len(parts) != 1:
        raise InputError(f"{kind} takes one family, not {len(parts)}.")
    build: Callable[..., Family] = getattr(constructions, kind)
    return build(name, *parts, discrete=True) if discrete else build(name, *parts)


def _parameters(declared: Mapping[str, Any] | None) -> list[Parameter]:
    if not isinstance(declared, Mapping) or not 1 <= len(declared) <= MOST_PARAMETERS:
        raise InputError(f"Declare from 1 to {MOST_PARAMETERS} parameters, as in {{a: positive, b: real, p: [0, 1]}}.")
    parameters = []
    for name, domain in declared.items():
        if not isinstance(name, str) or not re.fullmatch(NAME, name) or name == "t":
            raise InputError(
                f"{name!r} cannot name a parameter. Use a letter, then letters, digits and _; t is the age."
            )
        parameters.append(_parameter(name, domain))
    return parameters


def _parameter(name: str, domain: Any) -> Parameter:
    if isinstance(domain, str):
        if domain not in ("positive", "real"):
            raise InputError(unknown(f"domain of {name}", domain, ["positive", "real", "[lower, upper]"]))
        return positive(name) if domain == "positive" else real(name)
    try:
        lower, upper = map(float, domain)
    except (TypeError, ValueError):
        lower = upper = math.nan
    if not -math.inf < lower < upper:
        raise InputError(
            f"The domain of {name} is {domain!r}. Give positive, real, or two rising bounds such as [0, 1]."
        )
    return (
        bounded(name, lower, upper) if upper < math.inf else Parameter(name, lower, upper, 0, (lower + 0.3, lower + 3))
    )


def _from_formula(name: str, kind: str, text: Any, parameters: list[Parameter]) -> Family:
    if not isinstance(text, str):
        raise InputError(f"{kind} must be a formula in quotes, not {text!r}.")
    variable, aliases = {"discrete_hazard": (X, "xt"), "score_excess": (X, "xt"), "ttt": (U, "u")}.get(kind, (T, "t"))
    symbols = [parameter.symbol for parameter in parameters]
    reserved = {str(variable), *{"ttt": ("mean", "end"), "score_excess": ("h", "initial")}.get(kind, ())}
    for taken in reserved & {parameter.name for parameter in parameters}:
        raise InputError(f"{taken!r} cannot name a parameter of a {kind} formula, which uses that name itself.")
    variables = dict.fromkeys(aliases, variable) | ({"h": H} if kind == "score_excess" else {})
    typed = parse(text, variables | {str(symbol): symbol for symbol in symbols})
    for symbol in symbols:
        if not typed.has(symbol):
            raise InputError(f"The parameter {symbol} does not appear in {text!r}.")
    expression = tidy(-log_of(typed) if kind == "survival" else typed)
    if kind == "score_excess":
        return _from_score(name, expression, parameters)
    formula = formula_of(expression, [variable, *symbols])
    if kind == "ttt":
        guarded = checks.check_transform(checks.Trial(typed, U, parameters))
        return ttt_family(name, parameters, formula_of(typed, [U, *symbols]), guarded=guarded)
    parameters, scalable = with_dimensions(expression, variable, parameters, -1 if kind in _RATES else 0)
    trial = checks.Trial(expression, variable, parameters)
    if kind == "discrete_hazard":
        return lattice_family(
            name, parameters, formula, replace(UNKNOWN_PEAKS, guarded=checks.check_discrete_hazard(trial))
        )
    if kind == "hazard":
        return hazard_family(
            name, parameters, formula, scalable=scalable, search=Search(guarded=checks.check_hazard(trial))
        )
    what = "The cumulative hazard" + ", which is -log of the survival," * (kind == "survival")
    if end := checks.end_point(trial):
        return _with_end(name, parameters, expression, end, scalable, what)
    return Family(
        name, parameters, formula, search=Search(guarded=checks.check_cumulative_hazard(trial, what)), scalable=scalable
    )


def _from_score(name: str, excess: sympy.Expr, parameters: list[Parameter]) -> Family:
    hazard = hazard_with_excess(excess, [parameter.symbol for parameter in parameters])
    parameters = [*parameters, INITIAL]
    formula = formula_of(hazard, [X, *(parameter.symbol for parameter in parameters)])

    def starts(data: Sketch) -> Array:
        """Hazards near the constant one, which is valid at every age, as most values of a(x) are not."""
        random = np.random.default_rng(0)
        sizes = np.exp(random.uniform(-4, 0, (len(parameters) - 1, _SCORE_STARTS)) * np.log(data.oldest + 2))
        columns = [
            size * random.choice([-1, 1], _SCORE_STARTS) if p.lower == -np.inf else p.value(np.log(size))
            for p, size in zip(parameters, sizes, strict=False)
        ]
        return np.column_stack([*columns, np.full(_SCORE_STARTS, min(data.rate_for(data.ages), 0.5))])

    return lattice_family(name, parameters, formula, Search(starts, best_of=8, guarded=True), scalable=False)


def _with_end(
    name: str, parameters: Sequence[Parameter], cumulative: sympy.Expr, end: str, scalable: bool, what: str
) -> Family:
    """Past its end point the formula has no meaning, and the cumulative hazard is infinite."""
    symbols = [T, *(parameter.symbol for parameter in parameters)]
    last = next(symbol for symbol in symbols[1:] if symbol.name == end)
    whole = after(last - T, cumulative) + _wall(T / last)
    return Family(
        name,
        parameters,
        formula_of(whole, symbols),
        forms=Forms(
            hazard=formula_of(cumulative.diff(T), symbols),
            log_density=formula_of(log_of(cumulative.diff(T)) - cumulative, symbols),
        ),
        support=Support(end=end),
        search=Search(guarded=checks.check_cumulative_hazard(checks.Trial(whole, T, parameters), what)),
        scalable=scalable,
    )
