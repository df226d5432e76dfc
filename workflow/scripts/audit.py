from pathlib import Path

from bathtub.outputs import write_result

tables = [Path(path).read_bytes().partition(b"\n") for path in snakemake.input.audits]
write_result(snakemake.output.audit, b"".join([*tables[0][:2], *(rows for _, _, rows in tables)]))
