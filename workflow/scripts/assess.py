from pathlib import Path

from bathtub.pipeline.assessment import assess
from bathtub.pipeline.job import job
from bathtub.pipeline.stored import load_fits, load_lifetimes, load_rows

params = snakemake.params
with job(snakemake.log[0], params.formulas):
    fits = load_fits(snakemake.input.estimates, load_lifetimes(snakemake.input.data))
    rows = load_rows(snakemake.input.resamples)
    assess(fits, rows, params.presentation, params.resamples, params.seed, Path(snakemake.output.chapter).parent)
