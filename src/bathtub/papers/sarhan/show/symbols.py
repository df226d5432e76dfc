"""The paper's names for its parameters and estimators."""

PARAMETERS = ("q", "beta")
METHODS = ("ML", "LS", "QE")
_GREEK = {"beta": "β", "alpha": "α", "theta": "θ", "gamma": "γ"}


def symbol(name: str) -> str:
    return _GREEK.get(name, name)
