"""Sorts an audit's findings into lots, with only some lots in memory at a time."""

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
from normcheck.engine.batch import preset_column
from normcheck.engine.lots.deliveries.columns import place_of, with_all_labels
from normcheck.engine.lots.deliveries.lot import Given

LOT_NUMBER = "@lot number"
ROWS_AT_ONCE = 100_000

_NAMES = ("file", "lot", "supplier", "part")
_WRITTEN = ("file", "lot", "written supplier", "written part")
_SHELF = "@shelf"
_FROM_FIRST_PARTITION = r"(^|[/\\])[^/\\=]+=[^/\\]*[/\\].*"
_UNNEEDED = ("utilisation", "assumed", "would_pass", "source", "column")


class Intake:
    """Takes an audit's findings as they come, passes included, and gives them back lot by lot."""

    def __init__(self, joined_files: Collection[str]) -> None:
        """The findings on the rows of `joined_files`, such as a control plan, belong to no lot."""
        self._joined_files = list(joined_files)
        self._presets: dict[str, Any] = {}
        self._homes: list[pl.DataFrame] = []
        self._held: list[pl.DataFrame] = []
        self._files: list[Path] = []
        self._stored = 0

    def add(self, findings: pl.DataFrame) -> None:
        """A blank column is left out, since it would take as much room as a filled one."""
        findings = findings.with_columns(self._without_preset(findings, name) for name in ("supplier", "part"))
        filled = [column.name for column in findings if column.count() and column.name not in (*_UNNEEDED, *_NAMES)]
        names = [(col(name) if name in findings else pl.lit(None)).cast(pl.String).alias(name) for name in _NAMES]
        rows = findings.select(*filled, *names).filter(~col("file").is_in(self._joined_files))
        if rows.is_empty():
            return
        sizes = col("line").first(), col("line").n_unique().alias("rows"), pl.len().alias("findings")
        homes = rows.group_by(_NAMES, maintain_order=True).agg(sizes)
        self._homes.append(pl.DataFrame(homes.rows(), homes.schema, orient="row"))
        self._held.append(rows)
        if sum(map(len, self._held)) > ROWS_AT_ONCE:
            self._files.append(self._store(pl.concat(self._held, how="diagonal")))
            self._held = []

    def _without_preset(self, findings: pl.DataFrame, name: str) -> pl.Expr:
        """What a lot's first row names comes before an option, so `homes` puts the option back last."""
        if preset_column(name) not in findings or name not in findings:
            return col(name) if name in findings else pl.lit(None).alias(name)
        is_preset = col(preset_column(name)).cast(pl.String).is_in(["true", "1.0"]).fill_null(False)
        presets = findings.filter(is_preset)[name]
        if len(presets):
            self._presets[name] = presets[0]
        return pl.when(~is_preset).then(name).alias(name)

    def homes(self, given: Given) -> pl.DataFrame:
        """A row for each distinct file, lot, supplier and part as they are written, with the number of its lot."""
        return _numbered(pl.concat(self._homes), replace(given, **self._presets)) if self._homes else pl.DataFrame()

    def by_lot(self, homes: pl.DataFrame) -> Iterator[pl.DataFrame]:
        """The findings of each lot in turn, with its `LOT_NUMBER`, in their own order."""
        sizes = homes.group_by(LOT_NUMBER).agg(col("findings").cast(pl.Int64).sum()).sort(LOT_NUMBER)
        shelves = sizes.select(LOT_NUMBER, (col("findings").cum_sum() // ROWS_AT_ONCE).alias(_SHELF))
        numbers = homes.select(*_WRITTEN, LOT_NUMBER).join(shelves, LOT_NUMBER)
        frames = (
            frame.join(numbers, left_on=_NAMES, right_on=_WRITTEN, nulls_equal=True, maintain_order="left")
            for frame in self._frames()
        )
        for shelf in self._shelved(frames) if self._files else frames:
            yield from map(with_all_labels, shelf.partition_by(LOT_NUMBER, maintain_order=True))

    def _frames(self) -> Iterator[pl.DataFrame]:
        yield from map(_taken, self._files)
        if self._held:
            yield pl.concat(self._held, how="diagonal")

    def _shelved(self, frames: Iterator[pl.DataFrame]) -> Iterator[pl.DataFrame]:
        """The rows of each shelf in turn. They wait in files, since a lot's last row may be the audit's last."""
        files: dict[int, list[Path]] = {}
        for frame in frames:
            for rows in frame.drop("lot", "supplier", "part").partition_by(_SHELF):
                files.setdefault(rows[_SHELF][0], []).append(self._store(rows))
        for shelf in sorted(files):
            yield pl.concat(map(_taken, files[shelf]), how="diagonal")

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


def _taken(path: Path) -> pl.DataFrame:
    rows = pl.read_ipc(path.read_bytes())
    path.unlink()
    return rows


def _numbered(homes: pl.DataFrame, given: Given) -> pl.DataFrame:
    homes = homes.group_by(_NAMES, maintain_order=True).agg(col("line").first(), col("rows", "findings").sum())
    homes = homes.with_columns(name_keys(homes["lot"]).alias("lot key"))
    for name, fallback in (("supplier", given.supplier), ("part", given.part)):
        homes = homes.with_columns(col(name).alias(f"written {name}"), key=name_keys(homes[name]))
        # People write the supplier on a lot's first row only.
        only_one = pl.when(col("key").drop_nulls().n_unique() == 1).then(col(name).drop_nulls().first())
        homes = homes.with_columns(
            pl.coalesce(name, only_one.over("file", "lot key"), pl.lit(fallback or None, pl.String))
        )
        homes = homes.with_columns(name_keys(homes[name]).alias(f"{name} key"))
    own_file = pl.when(col("lot").is_null()).then("file")
    numbers = first_appearance(homes, "supplier key", "part key", "lot key", own_file)
    return homes.with_columns(numbers.alias(LOT_NUMBER))


def stray_doubts(homes: pl.DataFrame) -> dict[int, list[str]]:
    """For each lot, the rows that may belong to it, but leave blank what their neighbours name."""
    doubts: dict[int, list[str]] = {}
    # The files of a partitioned folder are one table.
    homes = homes.with_columns(table=col("file").str.replace(_FROM_FIRST_PARTITION, "${1}"))
    for name, among in (("lot", "table"), ("supplier", "lot key"), ("part", "lot key")):
        blank = col(name).is_null() & col(among).is_not_null() & col(name).is_not_null().any().over(among)
        for (neighbourhood,), strays in homes.filter(blank).group_by(among, maintain_order=True):
            place = place_of(strays["file"][0], strays["line"][0], int(strays["rows"].sum()))
            table = "file" if neighbourhood == strays["file"][0] else "partitioned folder"
            whose = f"any lot of that {table}" if name == "lot" else "this lot"
            for number in homes.filter(col(among) == neighbourhood)[LOT_NUMBER].unique():
                doubts.setdefault(number, []).append(
                    f"The {name} is blank at {place}, which may belong to {whose}. Fill it in."
                )
    return doubts
