from bathtub.pipeline.preloaded import hand_over

hand_over(globals())

from pathlib import Path

from bathtub.bundle import load_bundle
from bathtub.exhibits.store import files_of
from bathtub.outputs import remove_stale
from bathtub.pipeline.script import logged, write_outputs
from bathtub.report.study.chapter import chapter
from bathtub.report.study.files import FIGURE_FILES

with logged(snakemake.log[0]):
    files = files_of(chapter(load_bundle(snakemake.input.numbers)))
    write_outputs(snakemake.output, files)
    folder = Path(snakemake.input.numbers).parent
    tables = {path.name for path in folder.iterdir() if path.suffix in (".csv", ".tex")}
    remove_stale(folder, tables - {*files, *FIGURE_FILES})
