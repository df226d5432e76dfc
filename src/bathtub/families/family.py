"""A family of lifetimes: its parameters and one formula, from which the rest is derived."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, fields
from typing import Any, Literal, Self

from bathtub.arrays import Array
from bathtub.errors import InputError, unknown
from bathtub.families.formulas import Formulas
from bathtub.families.laws.discretised import Discretised
from bathtub.families.laws.distribution import Distribution
from bathtub.families.notation import Notation
from bathtub.families.sketch import Sketch


@dataclass(frozen=True)
class Search:
    """What the search for a maximum should know of a family's likelihood. The defaults suit a single smooth peak.

    starts: points to search from, in the data's unit. Without them the search draws its own.
    best_of: how many of the likeliest starts are followed to a maximum.
    spikes: the exact failures on which one part of the family can close in, so that the likelihood is unbounded.
    ordered: puts interchangeable parts in a fixed order, in each row of a matrix of parameters.
    guarded: some values of the parameters give a negative hazard, so each point must be checked.
    cornered: the likelihood may have corners that the support's own ends do not account for.
    """

    starts: Callable[[Sketch], Iterable[Sequence[float]]] | None = None
    best_of: int = 1
    spikes: Literal["last", "any"] | None = None
    ordered: Callable[[Array], Array] | None = None
    guarded: bool = False
    cornered: bool = False


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Family(Formulas):
    """A parametric family of lifetimes. Call it with values of its parameters to get a distribution.

    Attributes
    ----------
    name, label : str
        Its name in a call or a config, and in a sentence.
    names : list of str
        The names of its parameters.
    limits : sequence of Family
        The simpler families that it contains or tends to.
    scalable : bool
        Whether the parameters can absorb a change in the unit of time.
    notation : Notation or None
        The parameters in which a paper writes it, whose `names` a call may use in place of the family's own.

    Examples
    --------
    >>> import bathtub
    >>> weibull = bathtub.family("weibull")
    >>> weibull.names
    ['shape', 'scale']
    >>> print(f"{weibull(shape=2, scale=100).sf(50):.4f}")
    0.7788
    """

    search: Search = field(default_factory=Search)
    limits: Sequence[Family] = ()
    scalable: bool = True
    notation: Notation | None = None

    def __call__(self, **values: Any) -> Distribution:
        if self.notation and values.keys() - set(self.names) and values.keys() <= set(self.notation.names):
            for parameter in self.notation.parameters:
                parameter.check(values.get(parameter.name), self.name)
            own = self.notation.from_paper(*(values[name] for name in self.notation.names))
            values = dict(zip(self.names, own, strict=True))
        for name in values.keys() - set(self.names):
            raise InputError(unknown(f"parameter of {self.name}", name, self._all_names))
        for parameter in self.parameters:
            parameter.check(values.get(parameter.name), self.name)
        return Distribution(self, {name: values[name] for name in self.names})

    @property
    def _all_names(self) -> list[str]:
        return list(dict.fromkeys([*self.names, *(self.notation.names if self.notation else ())]))

    def at(self, values: Array) -> Distribution:
        """The distribution at values of shape (parameters,); or a batch of them, from shape (laws, parameters).

        In a batch each parameter is a column, so that a row of ages gives results of shape (laws, ages).
        """
        columns = values.tolist() if values.ndim == 1 else list(values.T[:, :, None])
        return Distribution(self, dict(zip(self.names, columns, strict=True)))

    def in_order(self, values: Array) -> Array:
        """The same laws, of shape (laws, parameters), with any interchangeable parts in the family's fixed order."""
        return self.search.ordered(values) if self.search.ordered else values

    def __repr__(self) -> str:
        return f"<Family {self.name}({', '.join(self.names)})>"


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class CellFamily(Family):
    """A family of whole numbers, by a paper's name. Exact times are put on its `cells` before it is fitted."""

    cells: str

    @classmethod
    def of(cls, family: Family, **changes: Any) -> Self:
        return cls(**{each.name: getattr(family, each.name) for each in fields(Family)} | changes)

    def __call__(self, **values: Any) -> Discretised[Distribution]:  # type: ignore[override]
        return Discretised(super().__call__(**values), self.cells)
