"""A study's chapter: the family, its estimators, and its rivals on real data."""

from bathtub.analysis.contents import Numbers
from bathtub.exhibits import Chapter
from bathtub.report.study import performance, properties, rivals


def chapter(numbers: Numbers) -> Chapter:
    title = f"A study of {numbers['label']}"
    if numbers["name"] != numbers["family"]:
        title += f" ({numbers['name']})"
    parts = [section.write(numbers) for section in (properties, performance, rivals)]
    summary = [sentence for part in parts for sentence in part.brief]
    return Chapter(title, summary, [block for part in parts for block in part.blocks])
