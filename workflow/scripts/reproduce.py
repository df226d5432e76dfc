from pathlib import Path

from bathtub.exhibits.store import save
from bathtub.exhibits.tables import to_csv
from bathtub.files import write_whole
from bathtub.papers import PAPERS
from bathtub.papers.audit import Audit
from bathtub.papers.sources import Sources
from bathtub.pipeline.job import job
from bathtub.pipeline.stored import load_rows

with job(snakemake.log[0]):
    key, printed = snakemake.params.paper, Path(snakemake.input.printed)
    simulated = load_rows(snakemake.input.simulated) if PAPERS[key].simulates else None
    sources = Sources(printed.parent.parent, Audit(key, printed), snakemake.params.seed, simulated)
    save(PAPERS[key].module.reproduce(sources), Path(snakemake.output.chapter).parent)
    write_whole(snakemake.output.audit, to_csv(sources.audit.frame()))
