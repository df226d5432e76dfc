"""Section 4: the ratio h* = h/S of a falling hazard, and whether it is a hazard. Figure 4."""

from bathtub.exhibits import Block, Heading, Table, Text
from bathtub.papers import Numbers
from bathtub.papers.audit import Audit
from bathtub.papers.nair.show import figures


def section(numbers: Numbers, audit: Audit) -> tuple[list[Block], str]:
    """The blocks, and the finding."""
    own = numbers["example_4.1"]
    audit.check("example_4.1", "change point", own["x0"])
    finding = (
        f"The ratio h/S of Example 4.1 is not a hazard: it exceeds 1 from x = {own['breach']} and peaks at "
        f"{own['peak']:.2f}. The condition h ≤ S has to be checked for each choice of parameters."
    )
    peak = f"The paper offers h/S as a hazard, which is at most 1. It peaks at {own['peak']:.2f}."
    audit.conclude("example_4.1", own["breach"] is None, peak)
    ratios = numbers["condition"].query("model == 'DW' and ratio == 'h*'")
    breaches = ratios["first above 1"].count()
    audit.remark("example_4.2", "The paper states no parameters, so they are ours.")
    audit.remark("figure_4", "The paper states no parameters, so they are ours.")
    audit.conclude("example_4.2", not breaches, f"The ratio h/S passes 1 for {breaches} of {len(ratios)} laws.")
    blocks: list[Block] = [
        Heading("Dividing a falling hazard by its survival"),
        "While S is near 1 the ratio h* = h/S falls with h; later the shrinking S may lift it. The step can be "
        "repeated to give h**. Example 4.1 applies it to the Waring distribution, h(x) = (a − b) / (a + x), where the "
        f"steps of h* change sign at x₀ = {own['x0']:.3f}.",
        Text(finding, "caution"),
        figures.ratios(
            "example_4_1", "The ratio for the Waring: the paper's values, and a valid pair.", numbers["Waring"], near=30
        ),
        "Example 4.2 applies it to the discrete Weibull. There S falls faster than any power, so the ratio passes 1 "
        "sooner or later for all q and β. If the support is ended at that cell the result is a proper distribution, "
        "and it can be a bathtub. The table shows how few units may be left by then.",
        figures.ratios(
            "figure_4",
            "The ratio for the discrete Weibull. The paper states no values; these are ours.",
            numbers["DW"],
            near=150,
        ),
        Table(
            "ratio_condition",
            f"The condition h ≤ S on the first {numbers['cells']:,} cells. The shape is that up to the first value "
            "above 1. No share is given where there is no such value, or where the share is too small to represent.",
            numbers["condition"],
        ),
    ]
    return blocks, finding
