"""One look for every figure: page width, colours that colour-blind readers can tell apart, a family always the same."""

import io
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import wraps
from typing import Any, ParamSpec, TypeVar
from zlib import crc32

import matplotlib
from matplotlib.figure import Figure
from matplotlib.rcsetup import cycler

P = ParamSpec("P")
R = TypeVar("R")

# Okabe and Ito's palette without its yellow, which is too faint for a line, and with Tol's wine in its place.
PALETTE = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#882255")
DASHES: tuple[Any, ...] = ("-", (0, (5, 1.5)), (0, (1, 1.2)), (0, (5, 1.5, 1, 1.5)))
# Tol's indigo, which no single family has.
HEADLINE_COLOUR = "#332288"
INK, BAND = "#222222", "#DDDDDD"
WIDTH = 7.2
# A row for each kind of dash, and a column for each colour. Families that often lead together differ in colour.
_FAMILIES = (
    *(
        "weibull",
        "additive_weibull",
        "reduced_modified_weibull",
        "lognormal",
        "exponential",
        "haupt_schabe",
        "gompertz",
    ),
    *("hjorth", "inverse_gaussian", "gamma", "modified_weibull", "chen", "loglogistic", "quadratic_hazard"),
    *("inverse_weibull", "exponentiated_weibull", "generalised_lomax", "modified_weibull_extension", "weibull_mixture"),
)

_RC: dict[Any, Any] = {
    "font.size": 9,
    "font.sans-serif": ["DejaVu Sans", "Verdana", "Arial", "Helvetica"],
    "axes.titlesize": 9.5,
    "axes.titlelocation": "left",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": "#555555",
    "axes.prop_cycle": cycler(color=PALETTE),
    "axes.formatter.limits": (-4, 6),
    "lines.linewidth": 1.6,
    "lines.markersize": 3.5,
    "legend.frameon": False,
    "legend.fontsize": 8.5,
    "legend.handlelength": 2.6,
    # The same figure always gives the same bytes, and its text stays text.
    "svg.hashsalt": "bathtub",
    "svg.fonttype": "none",
    "pdf.fonttype": 42,
}


@contextmanager
def house_style() -> Iterator[None]:
    """Our settings over matplotlib's defaults, whatever the user's matplotlibrc says. Theirs return afterwards."""
    with matplotlib.rc_context():
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(_RC)
        yield


def styled(draw: Callable[P, R]) -> Callable[P, R]:
    """Decorates a function that draws. The style holds inside it, and the user's own settings are left alone."""

    @wraps(draw)
    def in_style(*args: P.args, **keywords: P.kwargs) -> R:
        with house_style():
            return draw(*args, **keywords)

    return in_style


class _Figure(Figure):
    """It shows itself in a notebook, which would otherwise need pyplot and its global state."""

    def savefig(self, *args: Any, **keywords: Any) -> None:
        # Ticks, fonts and the layout are settled only now, from the settings in force.
        with house_style():
            # Left to itself, matplotlib would draw the whole figure once just to lay it out, and again for each format.
            if layout := self.get_layout_engine():
                layout.execute(self)
                self.set_layout_engine(None)
            super().savefig(*args, **keywords)

    def _repr_png_(self) -> bytes:
        buffer = io.BytesIO()
        self.savefig(buffer, format="png", dpi=120)
        return buffer.getvalue()


def panels(columns: int = 1, rows: int = 1, height: float = 2.8, **options: Any) -> tuple[Figure, list[Any]]:
    """A figure of page width and its axes, row by row. `height` is that of one row, in inches."""
    figure = _Figure(figsize=(WIDTH, height * rows), layout="constrained")
    return figure, list(figure.subplots(rows, columns, squeeze=False, **options).flat)


@styled
def load_fonts() -> None:
    """Draws a figure for nothing, after which matplotlib has its fonts and its SVG writer at hand."""
    figure, (axes,) = panels()
    axes.set(yscale="log", title="Title")
    figure.savefig(io.BytesIO(), format="svg")


def line(index: int) -> dict[str, Any]:
    """The colour and dashes of the index-th of several curves that are not families."""
    return {"color": PALETTE[index % len(PALETTE)], "linestyle": DASHES[index % len(DASHES)]}


def family_line(name: str) -> dict[str, Any]:
    """The colour and dashes of a family. No two of the continuous built-in families share both."""
    if name not in _FAMILIES:
        return {"color": PALETTE[crc32(name.encode()) % len(PALETTE)], "linestyle": DASHES[3]}
    row, column = divmod(_FAMILIES.index(name), len(PALETTE))
    return {"color": PALETTE[column], "linestyle": DASHES[row]}


def family_lines(names: Iterable[str]) -> Iterator[dict[str, Any]]:
    """For the families of one figure. One whose colour is taken gets the first that is free."""
    taken: list[str] = []
    for name in names:
        look = {"color": HEADLINE_COLOUR, "linestyle": "-"} if name == "(headline)" else family_line(name)
        if look["color"] in taken:
            look["color"] = next((colour for colour in PALETTE if colour not in taken), INK)
        taken.append(look["color"])
        yield look


def literal(text: str) -> str:
    """A user's text for a label: no dollar sign starts mathtext, and no underscore hides a legend entry."""
    return (" " if text.startswith("_") else "") + text.replace("$", r"\$")
