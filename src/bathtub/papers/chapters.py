"""A paper's chapter and its audit, from its stored numbers."""

from bathtub.exhibits import Chapter
from bathtub.papers import PAPERS, Numbers
from bathtub.papers.audit import Audit
from bathtub.papers.printed import Printed


def show_paper(key: str, numbers: Numbers) -> tuple[Chapter, Audit]:
    audit = Audit(key, Printed(numbers["printed"]))
    return PAPERS[key].module("show").chapter(numbers, audit), audit
