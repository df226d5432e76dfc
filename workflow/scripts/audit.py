from bathtub.pipeline.preloaded import hand_over

hand_over(globals())

from pathlib import Path

from bathtub.outputs import write_result

for name, joined in snakemake.output.items():
    tables = [Path(path).read_bytes().partition(b"\n") for path in snakemake.input[name]]
    write_result(joined, b"".join([*tables[0][:2], *(rows for _, _, rows in tables)]))
