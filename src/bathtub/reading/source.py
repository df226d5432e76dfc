"""What a reader is given: a path or a DataFrame."""

import logging
import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from bathtub.errors import InputError
from bathtub.reading.files import limits
from bathtub.reading.files.sources import load
from bathtub.reading.files.table import CellError, Table
from bathtub.reading.options import Options

logger = logging.getLogger("bathtub")


class Source:
    """`place` names it in messages."""

    def __init__(self, source: Any) -> None:
        self._source = source
        self._path = Path(source).expanduser() if isinstance(source, str | os.PathLike) else None
        self.place = "the DataFrame" if self._path is None else self._path.name or str(self._path)

    def table(self, options: Options) -> Table:
        table = _from_memory(self._source) if self._path is None else load(self._path, options)
        if table.sheet is not None:
            self.place += f", sheet {table.sheet!r}"
        return table

    @contextmanager
    def named_in_errors(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            raise InputError(f"{self.place}{',' if isinstance(error, CellError) else ':'} {error}") from None
        except MemoryError:
            raise InputError(f"{self.place}: it needs more memory than is free. {limits.ADVICE}") from None

    def described(self, data: object, notes: Sequence[str]) -> str:
        """What was understood. It is logged too."""
        description = "; ".join([str(data), *notes, f"read from {self.place}"]) + "."
        logger.info("%s", description)
        return description


def _from_memory(source: Any) -> Table:
    import pandas as pd

    from bathtub.reading.files.frames import read_frame

    if not isinstance(source, pd.DataFrame | pd.Series):
        raise InputError(f"read takes a path or a DataFrame, not {type(source).__name__}. For arrays, use Lifetimes.")
    return read_frame(pd.DataFrame(source))
