from bathtub.assess.goodness import resample_all
from bathtub.pipeline.job import job, shard_of
from bathtub.pipeline.stored import load_fits, load_lifetimes, save_rows

params, wildcards = snakemake.params, snakemake.wildcards
with job(snakemake.log[0], params.formulas):
    fits = load_fits(snakemake.input.estimates, load_lifetimes(snakemake.input.data))
    rows = resample_all(fits, params.resamples, params.seed, shard_of(wildcards))
    save_rows(rows, snakemake.output.rows)
