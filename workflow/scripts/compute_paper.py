from bathtub.pipeline.preloaded import hand_over

hand_over(globals())

from pathlib import Path

from bathtub.bundle import pack
from bathtub.outputs import write_result
from bathtub.papers import PAPERS
from bathtub.papers.sources import Sources, compute_paper
from bathtub.pipeline.checksums import recording
from bathtub.pipeline.script import logged
from bathtub.pipeline.stored import load_rows

paper, folder = PAPERS[snakemake.wildcards.paper], Path(snakemake.params.folder)
# Imported first, so that `logged` can spare the collector its many objects.
paper.module("compute")
with logged(snakemake.log[0]), recording(paper.input_files(folder), snakemake.output.inputs):
    simulated = load_rows(snakemake.input.simulated) if paper.simulates else None
    numbers = compute_paper(paper.key, Sources(folder, snakemake.params.seed, simulated))
    write_result(snakemake.output.numbers, pack(numbers))
