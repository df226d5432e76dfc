from bathtub.pipeline.preloaded import hand_over

hand_over(globals())

import json
from pathlib import Path

from bathtub.exhibits.store import illustrated
from bathtub.outputs import write_page
from bathtub.pipeline.home import TEMPLATES
from bathtub.pipeline.script import logged
from bathtub.report.page import render
from bathtub.report.provenance import provenance


def load(path):
    return json.loads(Path(path).read_bytes())


def chapter(path):
    return illustrated(load(path), lambda name: Path(path).with_name(name).read_bytes())


given, params = snakemake.input, snakemake.params
with logged(snakemake.log[0]):
    read = dict.fromkeys(item for record in given.inputs for item in load(record).items())
    checksums = [(label, sha) for label, file in params.labels.items() for path, sha in read if path == file]
    origin = provenance(params.config, checksums, params.graph)
    parts = [given.datasets, given.papers, given.studies]
    chapters = [{Path(path).parent.name: chapter(path) for path in paths} for paths in parts]
    write_page(snakemake.output.page, render(TEMPLATES, origin, *chapters, audit=given.audit))
