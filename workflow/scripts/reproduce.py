from bathtub.pipeline.preloaded import hand_over

hand_over(globals())

from pathlib import Path

from bathtub.bundle import load_bundle
from bathtub.exhibits.store import files_of
from bathtub.exhibits.tables import to_csv
from bathtub.papers import PAPERS
from bathtub.papers.chapters import show_paper
from bathtub.papers.items import by_item
from bathtub.pipeline.script import logged, write_outputs

path = Path(snakemake.input.numbers)
# Imported first, so that `logged` can spare the collector its many objects.
PAPERS[path.parent.name].module("show")
with logged(snakemake.log[0]):
    chapter, audit = show_paper(path.parent.name, load_bundle(path))
    verdicts = {"audit.csv": to_csv(audit.frame()).encode(), "items.csv": to_csv(by_item(audit)).encode()}
    write_outputs(snakemake.output, files_of(chapter) | verdicts)
