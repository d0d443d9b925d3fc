"""Rows of cells that were read one by one, made into chunks."""

import math
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import chain, islice, zip_longest

import polars as pl

from normcheck.datasets import size_limits
from normcheck.datasets.cells.notation import with_stored
from normcheck.datasets.cells.numbers import EITHER
from normcheck.datasets.tables import Grid, Merges, Numeral, Row, Table, Wanted
from normcheck.engine.account import Account, Quote
from normcheck.engine.batch import LINE

CELLS_AT_ONCE = 200_000
"""How many cells are held as Python objects."""
NOT_CALCULATED = "=formula without a saved result"
OPTIONAL = "?"
"""In `Wanted`, a column that is only watched, and that a row may lack."""

_SHORT = 500
_MOST_ALIKE = 50
_DIGITS = re.compile(r"\d+")


def worksheet_grid(head: list[Row], rows: Iterable[Row], merges: Merges, account: Account) -> Grid:
    """`rows` are all that are not empty, and can be iterated again."""

    def table(headers: Sequence[str], skipped: int) -> Table:
        return listed_table(headers, _filled_down(islice(rows, skipped, None), merges), account)

    return Grid(account, head, lambda: iter(rows), table, merges)


def _filled_down(rows: Iterator[Row], merges: Merges) -> Iterator[Row]:
    """A cell that is merged over several rows belongs to each."""
    spans: dict[int, tuple[int, str]] = {}
    for line, cells in rows:
        for column, (last, text) in spans.items():
            if line <= last:
                cells = [*cells[:column], *[""] * (column - len(cells)), text, *cells[column + 1 :]]
        for column, span in merges.get(line, {}).items():
            if column < len(cells):
                spans[column] = span.last_line, cells[column]
        yield line, cells


def listed_table(headers: Sequence[str], rows: Iterator[Row], account: Account) -> Table:
    """The table of rows that were read one by one."""
    width = max(len(headers), 1)
    size = max(1, CELLS_AT_ONCE // width)
    beyond: list[Quote] = []
    narrow_rows = _narrowed(rows, width, beyond)
    sample = list(islice(narrow_rows, min(size, size_limits.SAMPLE_ROWS)))

    def chunks(wanted: Wanted) -> Iterator[pl.DataFrame]:
        rest = chain(sample, narrow_rows)
        while some := list(islice(rest, min(size, size_limits.BATCH_ROWS))):
            yield chunk_of(some, wanted)

    return Table(account, headers, chunks, column_sample(sample), EITHER, [line for line, _ in sample], beyond)


def _narrowed(rows: Iterator[Row], width: int, beyond: list[Quote]) -> Iterator[Row]:
    """A cell far to the right of the table would make each row that is held as long, so it is set aside."""
    texts: Counter[str] = Counter()
    for row in rows:
        line, cells = row
        if len(cells) <= width:
            yield row
            continue
        for position, cell in enumerate(cells[width:], width):
            # The numbers of a long column must leave room for a remark under them.
            kind = _DIGITS.sub("0", cell.strip())
            if kind and len(texts) < size_limits.SAMPLE_ROWS and texts[kind] < _MOST_ALIKE:
                texts[kind] += 1
                beyond.append(Quote(line, position, cell))
        yield line, cells[:width]


def column_sample(rows: Sequence[Row]) -> Callable[[int], Sequence[str]]:
    """`Table.sample` for a table with these first rows."""
    columns = list(zip_longest(*[cells for _, cells in rows], fillvalue=""))
    return lambda position: columns[position] if position < len(columns) else ("",) * len(rows)


def chunk_of(rows: Sequence[Row], wanted: Wanted) -> pl.DataFrame:
    """`LINE` and each wanted column, with null for an empty cell."""
    cells_at = column_sample(rows)
    columns = [_line_column(tuple(line for line, _ in rows))]
    for position, decimal in wanted.items():
        as_column = text_column if decimal is None else number_column
        columns.append(as_column(str(position), cells_at(position)))
    return pl.DataFrame(columns)


@lru_cache(maxsize=4)
def _line_column(lines: tuple[int, ...]) -> pl.Series:
    return pl.Series(LINE, lines, pl.Int64)


def text_column(name: str, cells: Sequence[str | None]) -> pl.Series:
    """A column with null for an empty cell. The files of one measuring program share most columns, cell for cell."""
    return _text_column(name, cells) if len(cells) > _SHORT else _short_text_column(name, tuple(cells))


def _text_column(name: str, cells: Sequence[str | None]) -> pl.Series:
    return pl.Series(name, cells if all(cells) else [cell or None for cell in cells], pl.String)


_short_text_column = lru_cache(maxsize=128)(_text_column)


def number_column(name: str, cells: Sequence[str]) -> pl.Series:
    """Float64 if the file stores every cell as a plain number, texts if it stores none, and else a mixed column."""
    kinds = set(map(type, filter(None, cells)))
    if Numeral not in kinds:
        return text_column(name, cells)
    if kinds == {Numeral}:
        texts = text_column(name, cells)
        numbers = texts.cast(pl.Float64, strict=False)
        if numbers.count() == texts.count() and math.isfinite(numbers.sum()):
            return numbers
    return with_stored(text_column(name, cells), pl.Series([isinstance(cell, Numeral) for cell in cells]))
