"""The interface of a family: its parameters and one formula, from which the rest is derived."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from typing import Any, Literal

import numpy as np
import sympy

from bathtub.arrays import Array
from bathtub.errors import InputError, unknown
from bathtub.families.laws.distribution import Distribution
from bathtub.families.parameters import Parameter
from bathtub.families.sketch import Sketch
from bathtub.symbolic.compiler import Kernel, compile_kernel
from bathtub.symbolic.functions import log_of

T = sympy.Symbol("t", positive=True)
Formula = Callable[..., Any]


@dataclass(frozen=True, eq=False, repr=False)
class Family:
    """A parametric family of lifetimes. Call it with values of its parameters to get a distribution.

    hazard: given where the family was defined by it.
    log_density: given only where deriving it would leave a 0 * inf at the end of the support.
    starts: points to search from, in the data's unit. Without them the search draws its own.
    climbs: how many of the best starts are followed to the top.
    limits: simpler families that this one contains or tends to.
    spikes: where one part of the family can close in on an exact failure, so that the likelihood is unbounded.
    end, onset: the parameter at which the support ends or begins. It is not a regular one.
    ordered: puts interchangeable components in a fixed order.
    scalable: a change of the unit of time can be absorbed by the parameters.
    lattice: it exists only in discrete time; H(j) = -log P(the first j cells are survived).
    discrete_hazard, transform: the discrete hazard or scaled TTT transform that the family was given by, if it was.
    guarded: some values of the parameters give a negative hazard, so the search must check.
    cornered: the likelihood may have corners that `end` and `onset` do not account for.
    """

    name: str
    parameters: Sequence[Parameter]
    cumulative_hazard: Formula
    _: KW_ONLY
    title: str = ""
    hazard: Formula | None = None
    log_density: Formula | None = None
    starts: Callable[[Sketch], Iterable[Sequence[float]]] | None = None
    climbs: int = 1
    limits: Sequence[Family] = ()
    spikes: Literal["last", "any"] | None = None
    end: str | None = None
    onset: str | None = None
    ordered: Callable[[Array], Array] | None = None
    scalable: bool = True
    lattice: bool = False
    discrete_hazard: Formula | None = None
    transform: Formula | None = None
    guarded: bool = False
    cornered: bool = False

    def __call__(self, **values: Any) -> Distribution:
        for name in values.keys() - set(self.names):
            raise InputError(unknown(f"parameter of {self.name}", name, self.names))
        for parameter in self.parameters:
            value = np.asarray(values.get(parameter.name, np.nan), dtype=float)
            if not np.all((value > parameter.lower) & (value < parameter.upper)):
                raise InputError(
                    f"{self.name} needs a value of {parameter.name} between {parameter.lower:g} and "
                    f"{parameter.upper:g}, not {values.get(parameter.name)}."
                )
        return Distribution(self, {name: values[name] for name in self.names})

    def at(self, values: Array) -> Distribution:
        """The distribution at a vector of parameters; or, for a matrix, one for each row, as a column to broadcast."""
        columns = values.tolist() if values.ndim == 1 else list(values.T[:, :, None])
        return Distribution(self, dict(zip(self.names, columns, strict=True)))

    def __repr__(self) -> str:
        return f"<Family {self.name}({', '.join(self.names)})>"

    @property
    def label(self) -> str:
        """The name as it reads in a sentence."""
        return self.title or self.name

    @cached_property
    def names(self) -> list[str]:
        return [parameter.name for parameter in self.parameters]

    @cached_property
    def irregular(self) -> Array:
        """Which parameters are an end of the support."""
        return np.array([name in (self.end, self.onset) for name in self.names])

    @cached_property
    def symbols(self) -> list[sympy.Symbol]:
        return [parameter.symbol for parameter in self.parameters]

    @cached_property
    def formula(self) -> sympy.Expr:
        """The cumulative hazard, in T and `symbols`."""
        return self.cumulative_hazard(T, *self.symbols)

    @cached_property
    def hazard_formula(self) -> sympy.Expr:
        return self.hazard(T, *self.symbols) if self.hazard else self.formula.diff(T)

    @cached_property
    def _kernels(self) -> dict[tuple[str, bool], Kernel]:
        return {}

    def _expression(self, quantity: str) -> sympy.Expr:
        if quantity == "cumulative_hazard":
            return self.formula
        if self.log_density is None:
            log_hazard = log_of(self.hazard_formula)
            return log_hazard if quantity == "log_hazard" else log_hazard - self.formula
        log_density = self.log_density(T, *self.symbols)
        return log_density + self.formula if quantity == "log_hazard" else log_density

    def evaluate(self, quantity: str, ages: Array, values: Iterable[Any]) -> Array:
        """The `cumulative_hazard`, `log_hazard` or `log_density` at positive ages."""
        if (quantity, False) not in self._kernels:
            self._kernels[quantity, False] = compile_kernel(self._expression(quantity), [T, *self.symbols])
        return self._kernels[quantity, False](ages, *values)[0]

    def derivatives(self, quantity: str) -> Kernel:
        """The kernel (t, log t, *coordinates) -> the quantity, its gradient and the upper triangle of its Hessian."""
        if (quantity, True) not in self._kernels:
            coordinates = [sympy.Dummy(real=True) for _ in self.parameters]
            definitions = {}
            for parameter, coordinate in zip(self.parameters, coordinates, strict=True):
                value = definitions[parameter.symbol] = parameter.in_terms_of(coordinate)
                if isinstance(value, sympy.exp):
                    definitions[sympy.log(parameter.symbol)] = coordinate
            arguments = [T, sympy.log(T), *coordinates]
            self._kernels[quantity, True] = compile_kernel(
                self._expression(quantity), arguments, coordinates, definitions
            )
        return self._kernels[quantity, True]
