from bathtub.pipeline.preloaded import hand_over

hand_over(globals())

from bathtub.analysis.repairs.analysis import analysis_of
from bathtub.bundle import pack
from bathtub.outputs import write_result
from bathtub.pipeline.job import job
from bathtub.pipeline.stored import load_data, load_fits, load_rows

given, params = snakemake.input, snakemake.params
with job(snakemake.log[0], params.formulas):
    data = load_data(given.data)
    fits, rows = load_fits(given.estimates, data), load_rows(given.resamples)
    analysis = analysis_of(data, fits, rows, params.asked, params.seed, params.resamples)
    write_result(snakemake.output.numbers, pack(analysis.numbers()))
