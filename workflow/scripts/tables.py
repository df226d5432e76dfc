from bathtub.pipeline.preloaded import hand_over

hand_over(globals())

from pathlib import Path

from bathtub.analysis.contents import named, possible_files
from bathtub.bundle import load_bundle
from bathtub.outputs import remove_stale
from bathtub.pipeline.script import logged, write_outputs
from bathtub.report.chapter import tables
from bathtub.report.sections import Presentation

with logged(snakemake.log[0]):
    numbers = load_bundle(snakemake.input.numbers)
    write_outputs(snakemake.output, tables(numbers, Presentation(**snakemake.params.presentation)))
    gone = set(possible_files()) - set(possible_files(named(numbers["sections"])))
    remove_stale(Path(snakemake.input.numbers).parent, gone)
