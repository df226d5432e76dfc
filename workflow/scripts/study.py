from pathlib import Path

from bathtub.exhibits.store import save
from bathtub.pipeline.job import job
from bathtub.pipeline.stored import load_lifetimes, load_rows
from bathtub.studies import Study, chapter

params = snakemake.params
with job(snakemake.log[0], params.formulas):
    datasets = {Path(path).parent.name: load_lifetimes(path) for path in snakemake.input.data}
    written = chapter(Study.from_config(params.study), load_rows(snakemake.input.simulated), datasets, params.seed)
    save(written, Path(snakemake.output.chapter).parent)
