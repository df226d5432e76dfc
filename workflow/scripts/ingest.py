from bathtub.pipeline.job import job
from bathtub.pipeline.stored import save_lifetimes
from bathtub.reading import read

with job(snakemake.log[0]):
    save_lifetimes(read(snakemake.input.file, **snakemake.params.reading), snakemake.output.data)
