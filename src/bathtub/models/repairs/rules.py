"""How much of a machine's age a repair takes away (Kijima, 1989)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from bathtub.arrays import Array
from bathtub.errors import InputError, unknown
from bathtub.families.parameters import Parameter, bounded, positive


@dataclass(frozen=True)
class Rule:
    """After a spell of length x that began at the virtual age v, a repair leaves v + q x; or q (v + x), if it acts on
    the `whole` age. `q` is a number, or a parameter to estimate."""

    name: str
    label: str
    q: float | Parameter
    whole: bool = False

    def after(self, virtual: Array, length: Array, q: Array | float, spells: Array | float = 1.0) -> Array:
        """The virtual age after some equal spells, each ended by a repair."""
        if not self.whole:
            return virtual + q * length * spells
        # q + q² + … + qⁿ, which is n where q is 1.
        kept = np.where(q == 1, spells, q * (1 - q**spells) / np.where(q == 1, 1.0, 1 - q))
        return q**spells * virtual + kept * length


RULES = {
    rule.name: rule
    for rule in (
        Rule("minimal", "minimal repair", 1.0),
        Rule("perfect", "perfect repair", 0.0),
        Rule("kijima1", "Kijima I repair", bounded("q")),
        Rule("kijima2", "Kijima II repair", bounded("q"), whole=True),
        # With q above 1, a repair leaves the machine older than it found it.
        Rule("kijima1_any_q", "Kijima I repair with any q", positive("q")),
        Rule("kijima2_any_q", "Kijima II repair with any q", positive("q"), whole=True),
    )
}
USUAL = ("minimal", "perfect", "kijima1", "kijima2")
# One kind of repair, some, or None for the usual ones.
Repair = str | Sequence[str] | None


def rule_named(name: object) -> Rule:
    if not isinstance(name, str) or name not in RULES:
        raise InputError(unknown("kind of repair", name, RULES))
    return RULES[name]


def check_repair(is_log: bool, repair: Repair, acts_on: object = None) -> None:
    if is_log and acts_on is not None:
        raise InputError("--acts-on (acts_on) does not apply to a log of repairs, which has no covariates.")
    if repair is None:
        return
    if not is_log:
        raise InputError(
            "--repair (repair=) is for a log of repairs. Name the column of machines with --system, or in Python read "
            "the log with bathtub.read_repairs."
        )
    for name in repair if isinstance(repair, list | tuple) else [repair]:
        rule_named(name)
