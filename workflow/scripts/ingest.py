from bathtub.pipeline.preloaded import hand_over

hand_over(globals())

from bathtub.pipeline.checksums import recording
from bathtub.pipeline.script import logged
from bathtub.pipeline.stored import save_data
from bathtub.reading import read_either

path = snakemake.input.file[0]
with logged(snakemake.log[0]), recording([path], snakemake.output.inputs):
    save_data(read_either(path, **snakemake.params.reading), snakemake.output.data)
