"""Sorts an audit's readings into lots, with only some lots in memory at a time."""

import shutil
import tempfile
import weakref
from collections.abc import Collection, Iterator
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Any

import polars as pl
from polars import col

from normcheck._files import writing_temporary
from normcheck.engine.audit.identity import first_appearance, name_keys
from normcheck.engine.audit.readings import with_all_columns
from normcheck.engine.batch import preset_column
from normcheck.engine.doubts import Doubt
from normcheck.engine.lots.deliveries.columns import place_of
from normcheck.engine.lots.deliveries.lot import Given

LOT_NUMBER = "@lot number"
ROWS_AT_ONCE = 100_000

_NAMES = ("file", "lot", "supplier", "part")
_WRITTEN = ("file", "lot", "written supplier", "written part")
_SHELF = "@shelf"
_FROM_FIRST_PARTITION = r"(^|[/\\])[^/\\=]+=[^/\\]*[/\\].*"


class Intake:
    """Takes an audit's judged readings as they come, and gives them back lot by lot."""

    def __init__(self, joined_files: Collection[str]) -> None:
        """The readings on the rows of `joined_files`, such as a control plan, belong to no lot."""
        self._joined_files = list(joined_files)
        self._presets: dict[str, Any] = {}
        self._groups: list[pl.DataFrame] = []
        """For each batch, its distinct `_NAMES` with their first line and their size."""
        self._held: list[pl.DataFrame] = []
        self._files: list[Path] = []
        self._stored = 0

    def add(self, readings: pl.DataFrame) -> None:
        """Keeps a batch of judged readings, without its blank columns: they would take as much room as filled ones."""
        readings = readings.with_columns(self._without_preset(readings, name) for name in ("supplier", "part"))
        kept = [column.name for column in readings if column.name in _NAMES or _is_filled(column)]
        rows = readings.select(kept).filter(~col("file").is_in(self._joined_files))
        if rows.is_empty():
            return
        sizes = col("line").first(), col("line").n_unique().alias("rows"), pl.len().alias("readings")
        groups = rows.group_by(_NAMES, maintain_order=True).agg(sizes)
        self._groups.append(pl.DataFrame(groups.rows(), groups.schema, orient="row"))
        self._held.append(rows)
        if sum(map(len, self._held)) > ROWS_AT_ONCE:
            self._files.append(self._store(pl.concat(self._held, how="diagonal")))
            self._held = []

    def _without_preset(self, readings: pl.DataFrame, name: str) -> pl.Expr:
        """Blanks a name that an option gave. It applies last, after what the lot's other rows name."""
        is_preset = col(preset_column(name))
        presets = readings.filter(is_preset)[name]
        if len(presets):
            self._presets[name] = presets[0]
        return pl.when(~is_preset).then(name).alias(name)

    def lot_assignments(self, given: Given) -> pl.DataFrame:
        """A row for each distinct file, lot, supplier and part as they are written, with the number of its lot."""
        if not self._groups:
            return pl.DataFrame()
        return _with_lot_numbers(pl.concat(self._groups), replace(given, **self._presets))

    def by_lot(self, assignments: pl.DataFrame) -> Iterator[pl.DataFrame]:
        """The readings of each lot in turn, with its `LOT_NUMBER`, in their own order."""
        sizes = assignments.group_by(LOT_NUMBER).agg(col("readings").cast(pl.Int64).sum()).sort(LOT_NUMBER)
        shelves = sizes.select(LOT_NUMBER, (col("readings").cum_sum() // ROWS_AT_ONCE).alias(_SHELF))
        numbers = assignments.select(*_WRITTEN, LOT_NUMBER).join(shelves, LOT_NUMBER)
        frames = (
            frame.join(numbers, left_on=_NAMES, right_on=_WRITTEN, nulls_equal=True, maintain_order="left")
            for frame in self._frames()
        )
        for shelf in self._shelved(frames) if self._files else frames:
            yield from with_all_columns(shelf).partition_by(LOT_NUMBER, maintain_order=True)

    def _frames(self) -> Iterator[pl.DataFrame]:
        yield from map(_read_and_delete, self._files)
        if self._held:
            yield pl.concat(self._held, how="diagonal")

    def _shelved(self, frames: Iterator[pl.DataFrame]) -> Iterator[pl.DataFrame]:
        """The rows of each shelf in turn. They wait in files, since a lot's last row may be the audit's last."""
        files: dict[int, list[Path]] = {}
        for frame in frames:
            for rows in frame.drop("lot", "supplier", "part").partition_by(_SHELF):
                files.setdefault(rows[_SHELF][0], []).append(self._store(rows))
        for shelf in sorted(files):
            yield pl.concat(map(_read_and_delete, files[shelf]), how="diagonal")

    def _store(self, rows: pl.DataFrame) -> Path:
        self._stored += 1
        with writing_temporary("the readings"):
            path = self._folder / f"{self._stored}.arrow"
            with path.open("wb") as file:
                rows.write_ipc(file, compression="lz4")
        return path

    @cached_property
    def _folder(self) -> Path:
        folder = Path(tempfile.mkdtemp(prefix="normcheck-"))
        weakref.finalize(self, shutil.rmtree, folder, ignore_errors=True)
        return folder


def _is_filled(column: pl.Series) -> bool:
    return column.any() if column.dtype == pl.Boolean else column.count() > 0


def _read_and_delete(path: Path) -> pl.DataFrame:
    rows = pl.read_ipc(path.read_bytes())
    path.unlink()
    return rows


def _with_lot_numbers(groups: pl.DataFrame, given: Given) -> pl.DataFrame:
    groups = groups.group_by(_NAMES, maintain_order=True).agg(col("line").first(), col("rows", "readings").sum())
    groups = groups.with_columns(name_keys(groups["lot"]).alias("lot key"))
    for name, fallback in (("supplier", given.supplier), ("part", given.part)):
        groups = groups.with_columns(col(name).alias(f"written {name}"), key=name_keys(groups[name]))
        # People write the supplier on a lot's first row only.
        only_one = pl.when(col("key").drop_nulls().n_unique() == 1).then(col(name).drop_nulls().first())
        groups = groups.with_columns(
            pl.coalesce(name, only_one.over("file", "lot key"), pl.lit(fallback or None, pl.String))
        )
        groups = groups.with_columns(name_keys(groups[name]).alias(f"{name} key"))
    own_file = pl.when(col("lot").is_null()).then("file")
    numbers = first_appearance(groups, "supplier key", "part key", "lot key", own_file)
    return groups.with_columns(numbers.alias(LOT_NUMBER))


def stray_doubts(assignments: pl.DataFrame) -> dict[int, list[Doubt]]:
    """For each lot, the rows that may belong to it, but leave blank what their neighbours name."""
    doubts: dict[int, list[Doubt]] = {}
    # The files of a partitioned folder are one table.
    assignments = assignments.with_columns(table=col("file").str.replace(_FROM_FIRST_PARTITION, "${1}"))
    for name, among in (("lot", "table"), ("supplier", "lot key"), ("part", "lot key")):
        blank = col(name).is_null() & col(among).is_not_null() & col(name).is_not_null().any().over(among)
        for (neighbourhood,), strays in assignments.filter(blank).group_by(among, maintain_order=True):
            doubt = _stray_doubt(name, strays, neighbourhood)
            for number in assignments.filter(col(among) == neighbourhood)[LOT_NUMBER].unique():
                doubts.setdefault(number, []).append(doubt)
    return doubts


def _stray_doubt(name: str, strays: pl.DataFrame, neighbourhood: str) -> Doubt:
    file, line = strays["file"][0], strays["line"][0]
    place = place_of(file, line, int(strays["rows"].sum()))
    if name != "lot":
        return Doubt.of("blank_supplier_or_part", file=file, line=line, place=place, input=name)
    table = "file" if neighbourhood == file else "partitioned folder"
    return Doubt.of("blank_lot", file=file, line=line, place=place, table=table)
