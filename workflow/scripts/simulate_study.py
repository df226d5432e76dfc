from bathtub.pipeline.preloaded import hand_over

hand_over(globals())

from bathtub.pipeline.job import job, shard_of
from bathtub.pipeline.stored import save_rows
from bathtub.studies import Study, simulate

params = snakemake.params
with job(snakemake.log[0], params.formulas):
    rows = simulate(Study.from_config(params.study), params.seed, shard_of(snakemake.wildcards))
    save_rows(rows, snakemake.output.rows)
