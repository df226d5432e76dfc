from bathtub.analysis.analysis import Analysis
from bathtub.bundle import pack
from bathtub.outputs import write_result
from bathtub.pipeline.job import job
from bathtub.pipeline.stored import load_fits, load_lifetimes, load_rows

given, params = snakemake.input, snakemake.params
with job(snakemake.log[0], params.formulas):
    data = load_lifetimes(given.data)
    fits, rows = load_fits(given.estimates, data), load_rows(given.resamples)
    analysis = Analysis(data, fits, rows, params.asked, params.seed, params.resamples)
    write_result(snakemake.output.numbers, pack(analysis.numbers()))
