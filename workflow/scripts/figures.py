from bathtub.pipeline.preloaded import hand_over

hand_over(globals())

from bathtub.bundle import load_bundle
from bathtub.pipeline.script import logged, write_outputs
from bathtub.report.figures import figures

with logged(snakemake.log[0]):
    write_outputs(snakemake.output, figures(load_bundle(snakemake.input.numbers), snakemake.params.unit))
