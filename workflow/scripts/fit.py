from bathtub.assess.ranking import fit_all
from bathtub.pipeline.job import job
from bathtub.pipeline.stored import load_lifetimes, save_fits

with job(snakemake.log[0], snakemake.params.formulas):
    save_fits(fit_all(load_lifetimes(snakemake.input.data), snakemake.params.families), snakemake.output.estimates)
