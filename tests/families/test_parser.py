import math

import pytest
import sympy
from hypothesis import example, given, settings
from hypothesis import strategies as st

from bathtub import InputError
from bathtub.symbolic.parser import parse

NAMES = {name: sympy.Symbol(name, positive=True) for name in ("t", "a", "lambda")}
VALUES = {"t": 1.3, "a": 0.7, "lambda": 2.1}


def value_of(text):
    return float(parse(text, NAMES).subs({NAMES[name]: value for name, value in VALUES.items()}))


def grow(children):
    """Text and its value, built side by side, positive throughout."""
    operations = {"+": lambda x, y: x + y, "*": lambda x, y: x * y, "/": lambda x, y: x / y}
    binary = st.tuples(children, st.sampled_from(list(operations)), children)
    return st.one_of(
        binary.map(lambda p: (f"({p[0][0]} {p[1]}{p[2][0]})", operations[p[1]](p[0][1], p[2][1]))),
        st.tuples(children, st.sampled_from(["^", "**"])).map(lambda p: (f"({p[0][0]}{p[1]}-a)", p[0][1] ** -0.7)),
        children.map(lambda c: (f"sqrt({c[0]})", math.sqrt(c[1]))),
        children.map(lambda c: (f"log(1+{c[0]})", math.log1p(c[1]))),
    )


@settings(max_examples=150)
@given(st.recursive(st.sampled_from([*VALUES.items(), ("2", 2), (".25", 0.25), ("1e-2", 0.01)]), grow, max_leaves=7))
def test_a_generated_formula_has_its_value(formula):
    assert value_of(formula[0]) == pytest.approx(formula[1])


PIECES = [
    *"ta()+-*/^.,[]'\"_=:; ",
    "**",
    "9",
    "99",
    "0",
    "1e300",
    "exp(",
    "log(",
    "gamma(",
    "lambda",
    "__import__",
    "é",
    "²",
]


@settings(max_examples=600)
@given(st.one_of(st.lists(st.sampled_from(PIECES), max_size=14).map("".join), st.text(max_size=12)))
@example("((((9*t)^99)^99)^99)^99")
@example("exp(99*99*99*99*log(9))")
@example("gamma(gamma(gamma(9)))")
@example("0^-1")
def test_any_text_gives_an_expression_in_the_names_or_says_where_it_is_wrong(text):
    try:
        outcome = parse(text, NAMES).free_symbols <= set(NAMES.values())
    except InputError as error:
        outcome = "At character" in str(error)
    assert outcome


@pytest.mark.parametrize(
    ("text", "value"), [("-2^2", -4), ("2^3^2", 512), ("8/4/2", 1), ("1-2-3", -4), ("2*-3", -6), ("2^-1*4", 2)]
)
def test_precedence(text, value):
    assert value_of(text) == value


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a*lamda", "character 3 .* 'lamda'. The nearest is 'lambda'"),
        ("a*(t+1", "character 3 .* never closed"),
        ("2t", "Write \\* for a product"),
        ("t.__class__", "character 2"),
        ("open(t)", "Unknown function 'open'"),
        ("9^9^9^9", "exponent"),
        ("1e31*t", "constant"),
        ("t/0", "no finite real value"),
        ("sqrt(-1)*t", "real"),
        ("(" * 40 + "t" + ")" * 40, "nested"),
        ("-" * 500 + "t", "nested"),
        ("t+" * 600 + "t", "limit is 1000"),
        ("", "ends where"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(ValueError, match=message):
        parse(text, NAMES)
