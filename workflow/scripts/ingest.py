from bathtub.pipeline.checksums import recording
from bathtub.pipeline.script import logged
from bathtub.pipeline.stored import save_lifetimes
from bathtub.reading import read

path = snakemake.input.file[0]
with logged(snakemake.log[0]), recording([path], snakemake.output.inputs):
    save_lifetimes(read(path, **snakemake.params.reading), snakemake.output.data)
