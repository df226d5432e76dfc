from pathlib import Path

from bathtub.papers import PAPERS
from bathtub.pipeline.job import job, shard_of
from bathtub.pipeline.stored import save_rows

with job(snakemake.log[0]):
    paper, folder = PAPERS[snakemake.wildcards.paper].module, Path(snakemake.input.printed).parent.parent
    save_rows(paper.simulate(folder, snakemake.params.seed, shard_of(snakemake.wildcards)), snakemake.output.rows)
