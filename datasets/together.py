"""Small tables, read together. Each is opened and mapped by itself, and all are typed in one go."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice, pairwise

import polars as pl

from normcheck.datasets.cells.chunks import typed_chunk
from normcheck.datasets.formats.frames import TABLE
from normcheck.datasets.mapped import MappedTable
from normcheck.datasets.read import Stages
from normcheck.datasets.sources import Source
from normcheck.engine.account import Account
from normcheck.engine.batch import FILE, SHEET


@dataclass
class RawTable:
    """A small table that has its map, and whose cells are not yet typed."""

    stages: Stages
    table: MappedTable
    cells: pl.DataFrame

    @property
    def account(self) -> Account:
        return self.table.account

    @property
    def kind(self) -> Hashable:
        """Tables of one kind can be typed as one. A table whose unread columns must be tried is a kind by itself."""
        typing = id(self) if self.table.needs_trial else self.table.typing
        return self.stages, typing, *self.cells.columns, *self.cells.dtypes


def raw_tables(source: Source, stages: Stages, most_rows: int) -> list[RawTable] | None:
    """The tables of a source, or None if it has more rows than that."""
    tables = []
    with stages.shapes(source) as proposals:
        for table in stages.mapped(proposals):
            chunks = list(islice(table.raw_chunks(), 2))
            most_rows -= sum(map(len, chunks))
            if len(chunks) > 1 or most_rows < 0:
                return None
            tables.append(RawTable(stages, table, chunks[0] if chunks else pl.DataFrame()))
    return tables


def typed_together(tables: Sequence[RawTable]) -> list[tuple[pl.DataFrame, set[str]]]:
    """For each table its batch, in which each row names its file and sheet, and the keys of --with that it used."""
    alike: defaultdict[Hashable, list[int]] = defaultdict(list)
    for index, table in enumerate(tables):
        if not table.cells.is_empty():
            alike[table.kind].append(index)
    results: list[tuple[pl.DataFrame, set[str]]] = [(table.cells, set()) for table in tables]
    for indexes in alike.values():
        for index, result in zip(indexes, _typed_as_one([tables[index] for index in indexes]), strict=True):
            results[index] = result
    return results


def _typed_as_one(tables: Sequence[RawTable]) -> Iterator[tuple[pl.DataFrame, set[str]]]:
    stages, first = tables[0].stages, tables[0].table
    used_keys: set[str] = set()
    chunk = typed_chunk(_stacked(tables), first.typing)
    batch = stages.batch(first, chunk, used_keys).sort(TABLE, maintain_order=True)
    starts = batch[TABLE].search_sorted(pl.Series(range(len(tables) + 1)))
    batch = batch.drop(TABLE)
    for start, end in pairwise(starts):
        rows = batch.slice(start, end - start)
        yield rows, used_keys.intersection(rows[stages.rule_set.join].to_list()) if used_keys else set()


def _stacked(tables: Sequence[RawTable]) -> pl.DataFrame:
    cells = pl.concat([table.cells for table in tables], rechunk=True)
    table_of_row = pl.Series(TABLE, [index for index, table in enumerate(tables) for _ in range(table.cells.height)])
    files = pl.Series([table.account.file for table in tables]).gather(table_of_row)
    sheets = pl.Series([table.account.sheet or None for table in tables], dtype=pl.String).gather(table_of_row)
    if FILE in cells:
        files = cells[FILE].fill_null(files)
    return cells.with_columns(table_of_row, files.alias(FILE), sheets.alias(SHEET))
