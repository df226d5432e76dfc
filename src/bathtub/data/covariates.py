"""The ways in which a column can enter a model. Each is a word from a fixed list, never a formula."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from bathtub.arrays import Array
from bathtub.data.checks import RowError, level_name, refuse
from bathtub.errors import InputError, unknown

# One over Boltzmann's constant, so that the coefficient of an Arrhenius term is an activation energy in eV.
KELVIN_PER_EV = 11604.518
ZERO_CELSIUS = 273.15
# Each level has a coefficient. A column with more than this is a serial number, or a measurement.
MOST_LEVELS = 60
# Nobody types a longer number than this.
_MOST_CHARACTERS = 10

_TEMPERATURES = {"arrhenius": ZERO_CELSIUS, "arrhenius_kelvin": 0.0, "eyring": ZERO_CELSIUS, "eyring_kelvin": 0.0}
_TRANSFORMS: dict[str, Callable[[Array], Array]] = {"linear": np.asarray, "log": np.log, "inverse": np.reciprocal}
KINDS = (*_TRANSFORMS, *_TEMPERATURES, "factor", "square", "product")
_IN_KELVIN = re.compile(r"kelvin|[ _(\[°]k[)\]]?$", re.I)
_IN_FAHRENHEIT = re.compile(r"fahrenheit|([ _(\[°]|deg)f[)\]]?$", re.I)


@dataclass(frozen=True)
class Covariate:
    """A column, or the product of two `parts`. `squared` adds the square of its term, and `baseline` is the level of a
    factor with which the others are compared, if one was chosen."""

    name: str
    kind: str
    squared: bool = False
    baseline: str | None = None
    parts: tuple[str, ...] = ()

    @property
    def spelled(self) -> str:
        return self.kind + "+square" * self.squared + (f":{self.baseline}" if self.baseline else "")

    @property
    def is_numeric(self) -> bool:
        return self.kind not in ("factor", "product")

    @property
    def is_temperature(self) -> bool:
        return self.kind in _TEMPERATURES

    def kelvin(self, values: Array) -> Array:
        return values + _TEMPERATURES[self.kind]

    def term(self, values: Array) -> Array:
        """What the coefficient multiplies."""
        return KELVIN_PER_EV / self.kelvin(values) if self.is_temperature else _TRANSFORMS[self.kind](values)

    def checked(self, values: Array) -> Array:
        """The column as the model needs it: the names of levels, or numbers that the term is defined for."""
        if self.kind == "factor":
            return _levels(self, values)
        if values.dtype.kind != "f":
            raise InputError(
                f"The covariate {self.name!r} holds text, such as {str(values[0])!r}, so it cannot be {self.kind}. "
                "Make it a factor."
            )
        if self.is_temperature:
            refuse(self.kelvin(values) <= 0, self.name, values, "is not above absolute zero. Correct it.")
        elif self.kind != "linear":
            undefined = values <= 0 if self.kind == "log" else values == 0
            refuse(undefined, self.name, values, f"has no {self.kind}. Correct it, or make the covariate linear.")
        return values


def parsed(covariates: Mapping[str, str]) -> list[Covariate]:
    """From a kind for each name, such as "log", "log+square" or "factor:north"; or "product" for the name "a*b"."""
    if not isinstance(covariates, Mapping):
        raise InputError(f'`covariates` gives each column its kind, as in {{"volts": "log"}}, not {covariates!r}.')
    found = [_one(str(name), str(kind)) for name, kind in covariates.items()]
    plain = {covariate.name: covariate for covariate in found if covariate.kind != "product"}
    return [plain.get(covariate.name) or _product(covariate.name, plain) for covariate in found]


def _one(name: str, spelled: str) -> Covariate:
    words, _, baseline = spelled.partition(":")
    words = re.sub(r"[ -]+", "_", re.sub(r"\s*\+\s*", "+", words.strip().lower()))
    kind = "linear" if words == "square" else words.removesuffix("+square")
    if kind not in KINDS or kind == "square":
        raise InputError(f"For the covariate {name!r}: {unknown('kind', spelled, KINDS)}")
    if kind in ("arrhenius", "eyring"):
        if _IN_FAHRENHEIT.search(name):
            raise InputError(f"The covariate {name!r} seems to be in Fahrenheit. Give temperatures in °C or kelvin.")
        kind += "_kelvin" * bool(_IN_KELVIN.search(name))
    covariate = Covariate(name, kind, words.endswith("square"), baseline.strip() or None)
    if (covariate.squared and not covariate.is_numeric) or (covariate.baseline and kind != "factor"):
        raise InputError(
            f"The covariate {name!r} cannot be {spelled!r}. Only numbers have a square, as in log+square, and only "
            "a factor has a baseline, as in factor:north."
        )
    return covariate


def _product(name: str, plain: Mapping[str, Covariate]) -> Covariate:
    for star in (match.start() for match in re.finditer(r"\*", name)):
        parts = name[:star].strip(), name[star + 1 :].strip()
        if all(part in plain for part in parts):
            return Covariate(name, "product", parts=parts)
    raise InputError(
        f"The product {name!r} must join two of the covariates with a star, as in celsius*volts, and each of the two "
        f"needs a kind of its own. The covariates are: {', '.join(plain) or 'none'}."
    )


def shown(value: object) -> str:
    """A value as it was typed; but one that was measured or computed to many digits is rounded."""
    text = level_name(value)
    return (
        text
        if not isinstance(value, float) or len(text) <= _MOST_CHARACTERS
        else f"{value:.{4 if abs(value) < 100 else 7}g}"
    )


def as_names(values: Array) -> Array:
    if values.dtype.kind != "f":
        return values
    distinct, index = np.unique(values, return_inverse=True)
    return np.array([level_name(value) for value in distinct.tolist()])[index]


def _levels(factor: Covariate, values: Array) -> Array:
    names = as_names(values)
    levels = set(names.tolist())
    if len(levels) > MOST_LEVELS:
        raise InputError(
            f"The factor {factor.name!r} has {len(levels):,} levels, and at most {MOST_LEVELS} can each have a "
            "coefficient. Merge its levels into fewer; or, if it is a measurement, make it linear."
        )
    if "" in levels:
        raise RowError(int((names == "").argmax()), factor.name, "", "is blank. Fill it in, or drop the row.")
    return names
