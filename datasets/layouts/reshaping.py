"""Sheets that are made from other sheets, or from cells in memory."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache

import polars as pl

from normcheck.datasets import size_limits
from normcheck.datasets.cells.numbers import EITHER
from normcheck.datasets.cells.values import BLANKS
from normcheck.datasets.formats.grid import Numeral, chunk_of
from normcheck.datasets.tables import Table, Wanted
from normcheck.engine.account import Account

# A number that a workbook stores travels with an exponent, so that its point stays a decimal point.
_STORED = r"^(\D*\d+\.\d+)e0"
NO_TEXT = pl.lit(None, pl.String)


@dataclass(frozen=True)
class Derived:
    """A column that is worked out from others of its row."""

    header: str
    cells: pl.Expr


def text_at(position: int | None) -> pl.Expr:
    """A column's cells, trimmed, with null for a blank."""
    if position is None:
        return NO_TEXT
    return pl.col(str(position)).str.strip_chars(BLANKS).replace("", None)


def as_written(cells: pl.Expr) -> pl.Expr:
    """Cells that are wanted as text."""
    return cells.str.replace(_STORED, "${1}")


def signed(deviations: pl.Expr) -> pl.Expr:
    """A workbook drops the plus sign of a number."""
    return as_written(deviations).str.replace(r"^\d", "+${0}")


def by_text(cells: pl.Expr, convert: Callable[[str], str]) -> pl.Expr:
    """A function of each cell, called once for each distinct text. Its empty result is null."""

    def converted(column: pl.Series) -> pl.Series:
        results = {text: convert(text) or None for text in column.drop_nulls().unique()}
        return column.replace_strict(results, default=None, return_dtype=pl.String)

    return cells.map_batches(converted, pl.String, is_elementwise=True)


def as_texts(chunk: pl.DataFrame, positions: Iterable[int]) -> pl.DataFrame:
    """The chunk with texts in these columns, also where its format has numbers."""
    schema = chunk.schema
    typed = [name for name in map(str, positions) if schema[name] != pl.String]
    floats = [name for name in typed if schema[name].is_float()]
    if not typed:
        return chunk
    texts = chunk.with_columns(pl.col(typed).cast(pl.String))
    return texts.with_columns(pl.col(floats).str.strip_suffix(".0").str.replace(r"\.\d+$", "${0}e0"))


def remarks_of(chunk: pl.DataFrame) -> list[str]:
    """The names of the columns that are no cells: the line, and what is said of the row."""
    return [name for name in chunk.columns if not name.isdigit()]


def rearranged(sheet: Table, columns: Sequence[int | Derived]) -> Table:
    """The sheet with these columns: some of its own, by their positions, and new ones."""

    def chunks(wanted: Wanted) -> Iterator[pl.DataFrame]:
        sources: dict[int, str | None] = {}
        outputs: dict[str, pl.Expr] = {}
        worked_on: set[int] = set()
        for position, decimal in wanted.items():
            column = columns[position]
            if isinstance(column, Derived):
                worked_on.update(_sources_of(column))
                outputs[str(position)] = as_written(column.cells) if decimal is None else column.cells
            else:
                sources[column] = decimal
                outputs[str(position)] = pl.col(str(column))
        for chunk in sheet.chunks({**dict.fromkeys(worked_on, EITHER), **sources} or {0: None}):
            yield as_texts(chunk, worked_on).select(*remarks_of(chunk), **outputs)

    @cache
    def sample(position: int) -> list[str]:
        column = columns[position]
        if not isinstance(column, Derived):
            return list(sheet.sample(column))
        rows = sample_frame(sheet, _sources_of(column) or [0])
        return sample_cells(rows.with_columns(cells=column.cells)["cells"])

    headers = [column.header if isinstance(column, Derived) else sheet.headers[column] for column in columns]
    return replace(sheet, headers=headers, chunks=chunks, sample=sample)


def with_columns(sheet: Table, changes: Mapping[int, Derived | None], added: Sequence[Derived] = ()) -> Table:
    """The sheet with some columns replaced or, for None, removed, and with others added."""
    columns = [changes.get(position, position) for position in range(len(sheet.headers))]
    return rearranged(sheet, [column for column in (*columns, *added) if column is not None])


def framed_sheet(
    reading: Account, headers: Sequence[str], frames: Callable[[], Iterator[pl.DataFrame]], decimal: str
) -> Table:
    """A table whose frames have every column as text, under its position."""
    first = next(frames(), pl.DataFrame())

    def chunks(wanted: Wanted) -> Iterator[pl.DataFrame]:
        return (wanted_of(frame, wanted) for frame in frames())

    @cache
    def sample(position: int) -> list[str]:
        return sample_cells(first[str(position)].head(size_limits.COLUMNS)) if str(position) in first else []

    return Table(reading, headers, chunks, sample, decimal)


def wanted_of(frame: pl.DataFrame, wanted: Wanted) -> pl.DataFrame:
    """A chunk, from a frame of texts."""
    texts = [as_written(pl.col(str(position))) for position, decimal in wanted.items() if decimal is None]
    return frame.select(*remarks_of(frame), *map(str, wanted)).with_columns(texts)


def sample_frame(sheet: Table, positions: Sequence[int]) -> pl.DataFrame:
    """The first rows, as a chunk would have them."""
    samples = {position: list(sheet.sample(position)) for position in positions}
    height = max(map(len, samples.values()))
    rows = [(line, [""] * (max(positions) + 1)) for line in range(height)]
    for position, cells in samples.items():
        for (_, row), cell in zip(rows, cells, strict=False):
            row[position] = cell
    return as_texts(chunk_of(rows, dict.fromkeys(positions, EITHER)), positions)


def sample_cells(cells: pl.Series) -> list[str]:
    """A column of a chunk, as a sample has it."""
    texts = cells.cast(pl.String).fill_null("")
    return [
        Numeral(re.sub(_STORED, r"\1", text)) if "e0" in text and re.match(_STORED, text) else text for text in texts
    ]


def _sources_of(column: Derived) -> list[int]:
    return sorted({int(name) for name in column.cells.meta.root_names() if name.isdigit()})
