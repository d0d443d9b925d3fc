"""Folders such as `lot=L1`, in which Hive, Spark, pandas and DuckDB keep a column that the files then lack."""

import os
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import takewhile
from pathlib import Path
from typing import NamedTuple
from urllib.parse import unquote

import polars as pl

from normcheck.datasets.cells.notation import bare
from normcheck.datasets.formats.grid import OPTIONAL
from normcheck.datasets.tables import Grid, MachineTable, Numeral, Table, Wanted
from normcheck.engine.batch import ROW_FAULT

# Older versions of DuckDB write NULL.
_BLANKS = ("", "__HIVE_DEFAULT_PARTITION__", "NULL")
_FRACTION = re.compile(r"-?[0-9]+\.[0-9]+")


class Partition(NamedTuple):
    """A column that has one value throughout a file."""

    header: str
    value: str | None


def is_partition(folder: str) -> bool:
    """Whether a folder's name has the form `header=value`."""
    return folder.find("=") > 0


def partitions_of(name: str, path: Path) -> list[Partition]:
    """Those in a file's name as it was given, and those directly above the place where it really lies.

    So a file keeps them when it is named from within, and a far folder such as a build's `label=linux` adds none.
    """
    named = filter(is_partition, Path(os.path.normpath(name)).parent.parts)
    above = takewhile(is_partition, reversed(Path(os.path.realpath(path)).parent.parts))
    return list(dict.fromkeys(map(_parsed, [*named, *above])))


def with_partitions(table: Grid | Table, partitions: Sequence[Partition]) -> Grid | Table:
    """The table with a further column for each partition. Workbooks and machines' files are not written that way."""
    if not partitions or table.account.sheet or isinstance(table, MachineTable):
        return table
    if isinstance(table, Table):
        return _widened(table, partitions)
    plain_table = table.table

    def widened_table(headers: Sequence[str], skipped: int) -> Table:
        # People name folders of texts by hand too, so a text's own column is not held against its folder.
        present = {header.strip().lower() for header in headers}
        absent = [partition for partition in partitions if partition.header.lower() not in present]
        return _widened(plain_table(headers, skipped), absent)

    return replace(table, table=widened_table)


def _parsed(folder: str) -> Partition:
    header, _, value = os.fsencode(folder).decode(errors="replace").partition("=")
    return Partition(unquote(header), None if value in _BLANKS else unquote(value))


def _widened(table: Table, partitions: Sequence[Partition]) -> Table:
    positions = {header.strip().lower(): position for position, header in enumerate(table.headers)}
    absent = [partition for partition in partitions if partition.header.lower() not in positions]
    added = dict(enumerate(absent, len(table.headers)))
    # polars also leaves the column in the file.
    repeated = [(positions[partition.header.lower()], partition) for partition in partitions if partition not in absent]

    def chunks(wanted: Wanted) -> Iterator[pl.DataFrame]:
        own = {position: mark for position, mark in wanted.items() if position not in added}
        columns = [_column(added[at].value, wanted[at]).alias(str(at)) for at in wanted if at in added]
        for chunk in table.chunks(own or {0: OPTIONAL}):
            checked = chunk if own else chunk.drop("0")
            for position, partition in repeated:
                if own.get(position, OPTIONAL) != OPTIONAL:
                    checked = _with_contradictions(checked, str(position), partition)
            yield checked.with_columns(columns)

    def sample(position: int) -> Iterable[str]:
        if position not in added:
            return table.sample(position)
        value = added[position].value or ""
        return [Numeral(value) if _FRACTION.fullmatch(value) else value] * len(list(table.sample(0)))

    headers = [*table.headers, *(partition.header for partition in absent)]
    return replace(table, headers=headers, chunks=chunks, sample=sample)


def _column(value: str | None, decimal: str | None) -> pl.Expr:
    """A program wrote the name, so its point is a decimal point whatever mark the file has."""
    if value and decimal not in (None, OPTIONAL) and _FRACTION.fullmatch(value):
        return pl.lit(float(value), pl.Float64)
    return pl.lit(value, pl.String)


def _with_contradictions(chunk: pl.DataFrame, key: str, partition: Partition) -> pl.DataFrame:
    """A row whose own cell is not what its folder says cannot be judged. Times have too many spellings to compare."""
    if partition.value is None or chunk[key].dtype.is_temporal():
        return chunk
    cell, stated = (
        pl.lit(bare(chunk[key])).cast(pl.String).str.strip_chars().fill_null(""),
        pl.lit(partition.value.strip()),
    )
    is_same_number = _number(cell) == _number(stated)
    agrees = (cell.str.to_lowercase() == stated.str.to_lowercase()) | is_same_number.fill_null(False)
    if chunk.select(agrees.all()).item():
        return chunk
    cause = pl.lit(f"the folder says {partition.header}={partition.value}, but the row has '") + cell + "'"
    earlier = [ROW_FAULT] if ROW_FAULT in chunk else []
    return chunk.with_columns(pl.coalesce(*earlier, pl.when(~agrees).then(cause)).alias(ROW_FAULT))


def _number(text: pl.Expr) -> pl.Expr:
    return text.str.replace(",", ".", literal=True).cast(pl.Float64, strict=False)
