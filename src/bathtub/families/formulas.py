"""A family's formulas in sympy, and the numpy code that evaluates them and their derivatives."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from typing import Any

import sympy

from bathtub.arrays import Array
from bathtub.families.parameters import Parameter
from bathtub.families.support import Support
from bathtub.symbolic.compiler import Kernel, compile_kernel
from bathtub.symbolic.functions import log_of

T = sympy.Symbol("t", positive=True)
Formula = Callable[..., Any]


@dataclass(frozen=True)
class Forms:
    """Other forms of the same law. Any that is left out is derived from the cumulative hazard.

    `hazard` or `discrete_hazard` is given where the family was defined by it, and `log_density` only where deriving it
    would leave 0 × ∞ at the end of the support.
    """

    hazard: Formula | None = None
    discrete_hazard: Formula | None = None
    log_density: Formula | None = None


@dataclass(frozen=True, eq=False, repr=False)
class Formulas:
    """The mathematics of a family: all that a distribution needs of it."""

    name: str
    parameters: Sequence[Parameter]
    cumulative_hazard: Formula
    _: KW_ONLY
    title: str = ""
    forms: Forms = field(default_factory=Forms)
    support: Support = field(default_factory=Support)

    @property
    def label(self) -> str:
        """The name as it reads in a sentence."""
        return self.title or self.name

    @cached_property
    def names(self) -> list[str]:
        return [parameter.name for parameter in self.parameters]

    @cached_property
    def symbols(self) -> list[sympy.Symbol]:
        return [parameter.symbol for parameter in self.parameters]

    @cached_property
    def formula(self) -> sympy.Expr:
        """The cumulative hazard, in T and `symbols`."""
        return self.cumulative_hazard(T, *self.symbols)

    @cached_property
    def hazard_formula(self) -> sympy.Expr:
        return self.forms.hazard(T, *self.symbols) if self.forms.hazard else self.formula.diff(T)

    @cached_property
    def _kernels(self) -> dict[tuple[str, bool], Kernel]:
        """The compiled code, by quantity and by whether it gives derivatives."""
        return {}

    def _expression(self, quantity: str) -> sympy.Expr:
        """From f = h S: log f = log h − H."""
        if quantity == "cumulative_hazard":
            return self.formula
        if self.forms.log_density is None:
            log_hazard = log_of(self.hazard_formula)
            return log_hazard if quantity == "log_hazard" else log_hazard - self.formula
        log_density = self.forms.log_density(T, *self.symbols)
        return log_density + self.formula if quantity == "log_hazard" else log_density

    def evaluate(self, quantity: str, ages: Array, values: Iterable[Any]) -> Array:
        """The `cumulative_hazard`, `log_hazard` or `log_density` at positive ages."""
        return self._values(quantity)(ages, *values)[0]

    def compile(self) -> None:
        """Compiles now what would otherwise be compiled on first use."""
        for quantity in ("cumulative_hazard", "log_hazard", "log_density"):
            self._values(quantity)
        for quantity in ("cumulative_hazard", "log_density"):
            self.derivatives(quantity)

    def _values(self, quantity: str) -> Kernel:
        if (quantity, False) not in self._kernels:
            self._kernels[quantity, False] = compile_kernel(self._expression(quantity), [T, *self.symbols])
        return self._kernels[quantity, False]

    def derivatives(self, quantity: str) -> Kernel:
        """The kernel (t, log t, *coordinates) -> the quantity, its gradient and the upper triangle of its Hessian."""
        if (quantity, True) not in self._kernels:
            coordinates, definitions = self._in_coordinates()
            arguments = [T, sympy.log(T), *coordinates]
            self._kernels[quantity, True] = compile_kernel(
                self._expression(quantity), arguments, coordinates, definitions
            )
        return self._kernels[quantity, True]

    def derivatives_by_age(self, quantity: str) -> Kernel:
        """As `derivatives`, but the kernel takes (*coordinates, log t), and differentiates by log t too."""
        if (key := (f"{quantity} by age", True)) not in self._kernels:
            coordinates, definitions = self._in_coordinates()
            variables = [*coordinates, log_age := sympy.Dummy(real=True)]
            definitions |= {T: sympy.exp(log_age), sympy.log(T): log_age}
            self._kernels[key] = compile_kernel(self._expression(quantity), variables, variables, definitions)
        return self._kernels[key]

    def _in_coordinates(self) -> tuple[list[sympy.Dummy], dict[sympy.Expr, sympy.Expr]]:
        """A symbol for each coordinate, and the parameters and their logarithms in terms of those."""
        coordinates = [sympy.Dummy(real=True) for _ in self.parameters]
        definitions = {}
        for parameter, coordinate in zip(self.parameters, coordinates, strict=True):
            value = definitions[parameter.symbol] = parameter.in_terms_of(coordinate)
            if isinstance(value, sympy.exp):
                definitions[sympy.log(parameter.symbol)] = coordinate
        return coordinates, definitions
