"""Each paper's two halves stay apart, and its declared files are those that it makes."""

import pytest
from reproduced import reproduced

from bathtub.exhibits import Figure, Table
from bathtub.papers import PAPERS
from bathtub.papers.contents import CONTENTS
from bathtub.pipeline.checksums import code_files
from bathtub.pipeline.home import PACKAGE


def parts_run_by(script, module):
    """The folders and modules of the package whose change reruns a rule."""
    files = [path.relative_to(PACKAGE).with_suffix("") for path in code_files(script, module)[1:]]
    return {part for path in files for part in path.parts}


@pytest.mark.parametrize("paper", PAPERS.values(), ids=PAPERS)
def test_no_plot_or_sentence_reruns_a_computation_and_showing_fits_nothing(paper):
    computing = parts_run_by("compute_paper", paper.module_name("compute"))
    computing |= parts_run_by("simulate_paper", paper.module_name("simulate"))
    showing = parts_run_by("reproduce", paper.module_name("show"))
    assert {"compute", "inference"} <= computing and {"show", "plots"} <= showing
    assert not computing & {"show", "plots", "exhibits", "report", "audit"}
    assert not showing & {"compute", "simulate", "inference", "symbolic"}


@pytest.mark.parametrize("key", PAPERS)
def test_every_table_and_figure_is_declared_and_each_figure_has_its_numbers(key):
    exhibits = reproduced(key).exhibits
    suffixes = {Table: ("csv", "tex"), Figure: ("svg", "pdf", "csv")}
    made = [f"{name}.{suffix}" for name, block in exhibits.items() for suffix in suffixes[type(block)]]
    assert sorted(made) == sorted(CONTENTS[key].files)
    assert all(len(block.numbers) for block in exhibits.values() if isinstance(block, Figure))
