from pathlib import Path

from bathtub.files import write_whole

tables = [Path(path).read_bytes().partition(b"\n") for path in snakemake.input.audits]
write_whole(snakemake.output.audit, b"".join([*tables[0][:2], *(rows for _, _, rows in tables)]))
