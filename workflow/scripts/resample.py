from bathtub.pipeline.preloaded import hand_over

hand_over(globals())

from bathtub.assess.for_a_report import resample_for_a_report
from bathtub.assess.repairs.resampling import resample_machines
from bathtub.data import Repairs
from bathtub.pipeline.job import job, shard_of
from bathtub.pipeline.stored import load_data, load_fits, save_rows

params, wildcards = snakemake.params, snakemake.wildcards
with job(snakemake.log[0], params.formulas):
    data = load_data(snakemake.input.data)
    resample = resample_machines if isinstance(data, Repairs) else resample_for_a_report
    rows = resample(load_fits(snakemake.input.estimates, data), params.resamples, params.seed, shard_of(wildcards))
    save_rows(rows, snakemake.output.rows)
