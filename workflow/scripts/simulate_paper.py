from bathtub.pipeline.preloaded import hand_over

hand_over(globals())

from bathtub.papers import PAPERS
from bathtub.pipeline.job import job, shard_of
from bathtub.pipeline.stored import save_rows

with job(snakemake.log[0]):
    simulate = PAPERS[snakemake.wildcards.paper].module("simulate").simulate
    save_rows(simulate(snakemake.params.seed, shard_of(snakemake.wildcards)), snakemake.output.rows)
