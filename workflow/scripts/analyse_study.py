from bathtub.pipeline.preloaded import hand_over

hand_over(globals())

from pathlib import Path

from bathtub.bundle import pack
from bathtub.outputs import write_result
from bathtub.pipeline.job import job
from bathtub.pipeline.stored import load_lifetimes, load_rows
from bathtub.studies import Study
from bathtub.studies.analysis import numbers

params = snakemake.params
with job(snakemake.log[0], params.formulas):
    datasets = {Path(path).parent.name: load_lifetimes(path) for path in snakemake.input.data}
    found = numbers(Study.from_config(params.study), load_rows(snakemake.input.simulated), datasets, params.seed)
    write_result(snakemake.output.numbers, pack(found))
