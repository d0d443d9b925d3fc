"""A table of any length: in memory while it is small, and then in files."""

import io
import shutil
import tempfile
import weakref
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path

import polars as pl

from normcheck._files import writing_temporary

_HELD_BYTES = 48_000_000
_CELL_BYTES = 16
"""What polars keeps for each text, even a null, and leaves out of its estimate."""
_HELD_FRAMES = 256


class Spool:
    def __init__(self, schema: pl.Schema) -> None:
        self.schema = schema
        self.height = 0
        self._files: list[Path] = []
        self._held: list[pl.DataFrame] = []
        self._held_bytes = 0.0

    def add(self, frame: pl.DataFrame) -> None:
        """Appends rows that have the schema."""
        if frame.height:
            self._held.append(frame)
            self.height += frame.height
            self._held_bytes += frame.estimated_size() + _CELL_BYTES * frame.height * frame.width
            if self._held_bytes > _HELD_BYTES or len(self._held) >= _HELD_FRAMES:
                self._spill()

    def frames(self) -> Iterator[pl.DataFrame]:
        """The table in pieces, in order; at least one, which may be empty."""
        for path in self._files:
            yield pl.read_ipc(path.read_bytes())
        yield pl.concat([self.schema.to_frame(), *self._held])

    def scan(self) -> pl.LazyFrame:
        """The table, for a query that need not hold all of it."""
        held = pl.concat([self.schema.to_frame(), *self._held]).lazy()
        return pl.concat([pl.scan_ipc(self._files, glob=False), held]) if self._files else held

    def collect(self) -> pl.DataFrame:
        """The whole table, in memory."""
        return pl.concat(self.frames())

    @cached_property
    def _folder(self) -> Path:
        folder = Path(tempfile.mkdtemp(prefix="normcheck-"))
        weakref.finalize(self, shutil.rmtree, folder, ignore_errors=True)
        return folder

    def _spill(self) -> None:
        packed = io.BytesIO()
        pl.concat(self._held, rechunk=True).write_ipc(packed, compression="lz4")
        with writing_temporary("the findings"):
            self._files.append(self._folder / f"{len(self._files)}.arrow")
            self._files[-1].write_bytes(packed.getbuffer())
        self._held, self._held_bytes = [], 0
