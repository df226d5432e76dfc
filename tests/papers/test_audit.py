"""The rules that give a verdict, and the table by item."""

import pandas as pd
import pytest
from places import ROOT
from reproduced import reproduced

from bathtub.papers import PAPERS
from bathtub.papers.audit import VERDICTS, Audit
from bathtub.papers.items import by_item
from bathtub.papers.printed import Printed


def audit_of(**texts):
    return Audit("ong", Printed(pd.DataFrame([("application", label, text) for label, text in texts.items()])))


@pytest.mark.parametrize(
    ("printed", "value", "given", "verdict"),
    [
        ("9.5", 9.54, {}, "reproduced"),
        ("222.426", 222.4254, {}, "reproduced"),
        ("9", 9.518, {}, "differs"),
        ("9", 5.0, {"slips": {"A slip.": 9.518}}, "differs"),
        ("9", 5.0, {"slips": {"A slip.": 9.4}}, "explained"),
        ("0.90123", 0.901318, {"spread": (0.89, 0.91)}, "within_noise"),
        ("0.90123", 0.90123, {"spread": (0.89, 0.91)}, "within_noise"),
        ("0.90123", 0.901318, {"spread": (0.9013, 0.9014)}, "differs"),
    ],
)
def test_a_verdict_is_earned(printed, value, given, verdict):
    assert audit_of(x=printed).check("application", "x", value, **given) == verdict


def test_an_item_has_its_worst_verdict_and_the_commonest_cause_of_that():
    audit = audit_of(a="1", b="2", c="3", d="4")
    for label, cause in zip("abcd", ("", "Rare.", "Common.", "Common."), strict=True):
        audit.check("application", label, 1.0, cause=cause)
    audit.conclude("application", False, "It fails.")
    items = by_item(audit).set_index("item")
    assert items["verdict"].to_dict() == {"figure_1": "rebuilt", "figure_2": "rebuilt", "application": "differs"}
    assert items.loc["application", ["differs", "cause", "conclusion"]].tolist() == [3, "Common.", "changes"]


def test_every_item_is_listed_and_the_docs_give_the_same_counts():
    papers = {key: reproduced(key) for key in PAPERS}
    items = pd.concat(paper.items for paper in papers.values())
    assert items["item"].str.match("table|figure").sum() == 15 + 16
    assert items[list(VERDICTS)].to_numpy().sum() == sum(len(paper.audit) for paper in papers.values())
    assert (items.query("verdict in ('explained', 'differs')")["cause"] != "").all()
    assert items["differs"].sum() <= 130
    page = (ROOT / "docs/papers.md").read_text(encoding="utf-8")
    for key, paper in papers.items():
        counts = " | ".join(str(paper.items[verdict].sum()) for verdict in VERDICTS)
        assert f"| {PAPERS[key].authors} | {counts} |" in page
