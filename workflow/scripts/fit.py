from bathtub.assess.ranking import fit_all
from bathtub.pipeline.job import job
from bathtub.pipeline.stored import load_lifetimes, save_fits

params = snakemake.params
with job(snakemake.log[0], params.formulas):
    fits = fit_all(load_lifetimes(snakemake.input.data), params.families, params.fixed, params.acts_on)
    save_fits(fits, snakemake.output.estimates)
