from bathtub.pipeline.preloaded import hand_over

hand_over(globals())

from bathtub.bundle import load_bundle
from bathtub.pipeline.script import logged, write_outputs
from bathtub.report.figures import drawn
from bathtub.report.study.files import FIGURE_FORMATS, FIGURES

with logged(snakemake.log[0]):
    write_outputs(snakemake.output, drawn(load_bundle(snakemake.input.numbers), FIGURES, FIGURE_FORMATS))
