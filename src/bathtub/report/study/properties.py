"""What a family looks like: its formulas, curves, shapes of hazard, moments and quantiles."""

from bathtub.analysis.contents import Numbers
from bathtub.exhibits import Block, Figure, Formula, Heading, Table
from bathtub.exhibits.numbers import number
from bathtub.report.sections import Part, shape_rules


def write(numbers: Numbers) -> Part:
    *others, last = numbers["shapes_met"]
    listing = f"can be {', '.join(others)} or {last}" if others else f"is always {last}"
    sentence = f"Over the values that were mapped, the hazard of {numbers['label']} {listing}."
    cells = numbers["cells"]
    blocks: list[Block] = [Heading("The family"), *map(Formula, numbers["formulas"])]
    if not numbers["formulas"]:
        blocks.append("The cumulative hazard has no closed form short enough to show. It is computed numerically.")
    if cells != "exact":
        blocks.append(f"Lifetimes are recorded as whole numbers, on {cells} cells. All that follows is for those.")
    mass = "density" if cells == "exact" else "probability of each cell"
    moments = "Moments. The kurtosis of a normal law is 3; ∞ marks a tail too heavy for one."
    blocks += [
        _parameters(numbers),
        Figure(
            "gallery",
            f"The hazard, the {mass} and the survival at each set of parameters.",
            "Three panels against age, each with a curve for every set of parameters.",
        ),
        Figure(
            "shape_map",
            "The shape of the hazard as the parameters vary. Those that a panel does not show stay as in set 1; "
            "a numbered point is a set's place on the panel's axes. The shape is read up to a survival of 10⁻²⁰⁰ (and "
            "10⁷ cells at most). A later turn is missed, and one that is found may come too late for a sample to show.",
            sentence,
        ),
        shape_rules.table(numbers["shape_rules"], "parameter set"),
        Table("moments", moments, numbers["moments"]),
        Table("quantiles", "The ages by which these shares of the units have failed.", numbers["quantiles"]),
    ]
    return Part(blocks, brief=[sentence])


def _parameters(numbers: Numbers) -> Table:
    # A parameter may bear any name, so the other headings hold a space.
    frame, shapes = numbers["parameters"].copy(), numbers["shapes"]
    frame.insert(0, "parameter set", range(1, len(frame) + 1))
    frame["hazard shape"] = [shape["name"] for shape in shapes]
    frame["turns at"] = [", ".join(map(number, shape["turns"])) or "–" for shape in shapes]
    return Table("parameters", "The sets of parameters, and the shape of the hazard at each.", frame)
