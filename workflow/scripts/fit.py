from bathtub.pipeline.preloaded import hand_over

hand_over(globals())

from bathtub.assess.ranking import fit_all
from bathtub.pipeline.job import job
from bathtub.pipeline.stored import load_data, save_fits

params = snakemake.params
with job(snakemake.log[0], params.formulas):
    fits = fit_all(load_data(snakemake.input.data), params.families, params.fixed, params.acts_on, params.repair)
    save_fits(fits, snakemake.output.estimates)
