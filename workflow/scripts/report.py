from bathtub.files import write_whole
from bathtub.pipeline.home import RULES, TEMPLATES
from bathtub.pipeline.job import job
from bathtub.pipeline.stored import load_chapters
from bathtub.report.page import render
from bathtub.report.provenance import provenance

given, params = snakemake.input, snakemake.params
with job(snakemake.log[0]):
    origin = provenance(params.config, dict(zip(params.labels, given.files, strict=True)), RULES)
    chapters = map(load_chapters, (given.datasets, given.papers, given.studies))
    write_whole(snakemake.output.page, render(TEMPLATES, origin, *chapters, audit=given.audit or None))
