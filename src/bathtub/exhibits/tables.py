"""A table as CSV and as LaTeX, with the user's text kept as text in both."""

import re

import pandas as pd
from pylatexenc.latexencode import UnicodeToLatexEncoder

from bathtub.exhibits.chapter import Prose, Table, Tex
from bathtub.exhibits.numbers import shown

_ENCODER = UnicodeToLatexEncoder(unknown_char_policy="replace", unknown_char_warning=False)
_POWER = re.compile("([⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+|[₀₁₂₃₄₅₆₇₈₉]+|[−×∞→≤≥√±≈|<>])")
_PLAIN = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹₀₁₂₃₄₅₆₇₈₉", "-01234567890123456789")
_SIGNS = {"−": "-", "×": r"{\times}", "∞": r"\infty", "→": r"\to", "≤": r"\le", "≥": r"\ge", "√": r"\surd"}
_SIGNS |= {"±": r"\pm", "≈": r"\approx", "|": "|", "<": "<", ">": ">"}
_PROSE_WIDTH = 45


def to_csv(frame: pd.DataFrame) -> str:
    """Text that a spreadsheet would run as a formula gets a leading apostrophe; a signed number does not."""

    def inert(value: object) -> object:
        risky = isinstance(value, str) and value.lstrip()[:1] in tuple("=+-@")
        return f"'{value}" if risky and not re.fullmatch(r"[+-][\d.]+(e[+-]?\d+)?", str(value)) else value

    texts = {name: column.map(inert) for name, column in frame.items() if not pd.api.types.is_numeric_dtype(column)}
    safe = frame.copy()
    for name, column in texts.items():
        safe[name] = column
    return safe.rename(columns=inert).to_csv(index=False, lineterminator="\n")


def cells(table: Table) -> tuple[list[Prose], list[list[Prose]], list[bool]]:
    """The headings, the rounded rows, and which columns hold numbers."""
    names = list(table.frame.columns)
    columns = [
        [v if isinstance(v, Tex) else shown(v, table.formats.get(name, "")) for v in table.frame[name].tolist()]
        for name in names
    ]
    numeric = [
        all(re.match(r"[−<≥>( ]*[\d∞]|–?$", str(cell)) and len(cell) < 40 for cell in column) for column in columns
    ]
    return (
        [table.headers.get(name, str(name)) for name in names],
        [list(row) for row in zip(*columns, strict=True)],
        numeric,
    )


def to_latex(table: Table) -> str:
    """A booktabs tabular, to be \\input inside the manuscript's own table environment."""
    header, rows, numeric = cells(table)
    widths = [max((len(row[i]) for row in rows if not isinstance(row[i], Tex)), default=0) for i in range(len(header))]
    columns = [
        "r" if right else "l" if width < _PROSE_WIDTH else "p{6cm}"
        for right, width in zip(numeric, widths, strict=True)
    ]

    def line(row: list[Prose]) -> str:
        text = " & ".join(map(latex_text, row))
        # After \\ or a rule, a leading [ or * would be read as that command's argument.
        return ("{}" if text[:1] in ("[", "*") else "") + text + r" \\"

    body = [r"\toprule", line(header), r"\midrule", *map(line, rows), r"\bottomrule"]
    return "\n".join([rf"\begin{{tabular}}{{{''.join(columns)}}}", *body, r"\end{tabular}", ""])


def latex_text(text: Prose) -> str:
    if isinstance(text, Tex):
        return "".join(f"${part}$" if i % 2 else latex_text(part) for i, part in enumerate(text.split("$")))
    parts = _POWER.split(" ".join(text.splitlines()))
    return "".join(_symbol(part) if i % 2 else _ENCODER.unicode_to_latex(part) for i, part in enumerate(parts))


def _symbol(part: str) -> str:
    if part in _SIGNS:
        return rf"\ensuremath{{{_SIGNS[part]}}}"
    return rf"\ensuremath{{{'_' if part[0] in '₀₁₂₃₄₅₆₇₈₉' else '^'}{{{part.translate(_PLAIN)}}}}}"
