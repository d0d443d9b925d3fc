"""The cells outside the rows of data that a map does not use: titles, feet, and what stands in its other rows."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import polars as pl

from normcheck._text import folded
from normcheck.datasets.cells.figures import is_number
from normcheck.datasets.cells.notation import as_list
from normcheck.datasets.cells.samples import Samples
from normcheck.datasets.maps.block import Block, OtherRow, RowRole
from normcheck.datasets.maps.places import InRow, Place, Requirements, Sizes
from normcheck.datasets.tables import Row, cell_at
from normcheck.datasets.words.labels import STATISTICS, meanings
from normcheck.engine.account import Quote

_COLON = re.compile(r"(?<!\d):|:(?!\d\d\b)")
CHECKED_STATISTICS = STATISTICS - {"index", "control limit"}


class Text(NamedTuple):
    """A cell, or its part before or after a colon."""

    words: str = ""
    has_colon: bool = False
    above: str = ""
    below: str = ""
    line: int = 0
    column: int = 0


@dataclass
class Margin:
    """Some rows, and those of their filled cells that are not used. The others help to understand them."""

    rows: Sequence[Row]
    unused: Sequence[Quote]

    @classmethod
    def of(cls, rows: Sequence[Row], used: frozenset[tuple[int, int]] = frozenset()) -> "Margin":
        cells = (Quote(line, at, cell.strip()) for line, cells in rows for at, cell in enumerate(cells))
        return cls(rows, [cell for cell in cells if cell.text.strip("-–—_ ") and (cell.line, cell.column) not in used])

    @cached_property
    def texts(self) -> list[list[Text]]:
        """Row by row."""
        rows = dict(self.rows)
        return [list(_texts(line, cells, rows.get(line - 1, []), rows.get(line + 1, []))) for line, cells in self.rows]

    @cached_property
    def _places(self) -> set[tuple[int, int]]:
        return {(cell.line, cell.column) for cell in self.unused}

    def leaves_out(self, text: Text) -> bool:
        return (text.line, text.column) in self._places


def _texts(line: int, cells: Sequence[str], above: Sequence[str], below: Sequence[str]) -> Iterator[Text]:
    for at, cell in enumerate(cells):
        parts = [part.strip() for part in _COLON.split(cell)] if cell else []
        for count, part in enumerate(parts, 1):
            if part:
                yield Text(part, count < len(parts), cell_at(above, at), cell_at(below, at), line, at)


def label_of(before: Text, text: Text) -> str:
    """What a text is the value of, or else the text itself."""
    return (before.words if before.has_colon else text.above or before.words).strip(": ") or text.words


def with_neighbours(texts: Sequence[Text]) -> Iterator[tuple[Text, Text, Text]]:
    """Each text between the one before it and the one after it."""
    padded = [Text(), *texts, Text()]
    return zip(padded, texts, padded[2:], strict=False)


def header_margin(block: Block, headers: Sequence[str]) -> Margin:
    """What a header of two rows has besides the headers that were made of it."""
    whole = [folded(header) for header in (*headers, *(field.label for field in block.fields.values()))]
    used = (
        (line, at)
        for line, cells in block.header_rows
        for at, cell in enumerate(cells)
        if any(folded(cell) in header for header in whole[at : at + 1]) or "id" in meanings(cell)
    )
    return Margin.of(block.header_rows, frozenset(used))


class OtherRows:
    """Knows which cells a map uses in the rows that hold no readings."""

    def __init__(self, block: Block, headers: Sequence[str], samples: Samples) -> None:
        self.samples = samples
        self.read = {role.position for role in block.assignment.every_role()}
        places = (block.fields[at].place for at in (*self.read, block.assignment.units) if at is not None)
        self.facts = [cells for place in places for cells in _rows_of(place)]
        self.above = [cells for _, cells in (*block.titles, *block.header_rows, (0, list(headers)))]

    def margin(self, block: Block, chunk: pl.DataFrame, others: Sequence[OtherRow]) -> Margin:
        """The chunk has each column whose cells matter."""
        picked = chunk[[row.number for row in others]]
        blanks = [""] * len(others)
        columns = [as_list(picked[str(at)]) if str(at) in picked else blanks for at in range(block.width)]
        rows = [(row.line, cells) for row, *cells in zip(others, *columns, strict=True)]
        used = {
            (row.line, at)
            for row, (_, cells) in zip(others, rows, strict=True)
            for at in self._used(row, cells, block, chunk)
        }
        return Margin.of(rows, block.used_titles | used)

    def _used(self, row: OtherRow, cells: list[str], block: Block, chunk: pl.DataFrame) -> list[int]:
        filled = {at: cell for at, cell in enumerate(cells) if cell}
        labels = [at for at, cell in filled.items() if cell == row.label.strip()][:1]
        match row.role:
            case RowRole.FORM:
                return list(filled) if len(self._repeated(filled)) == len(filled) else []
            case RowRole.HEADER:
                return [*self._repeated(filled), *self.read]
            case RowRole.FACTS if any(number == row.number - 1 for number, _ in block.own_cells):
                return [*labels, *_like_the_row_above(filled, chunk, row.number)]
            case RowRole.FACTS:
                facts = [at for at, cell in filled.items() if self._is_fact(cell, at)]
                return [*labels, *facts] if facts else []
            case RowRole.SPARE:
                return labels
        return [*labels, *self._summing_up(filled, block)] if meanings(row.label) & CHECKED_STATISTICS else []

    def _repeated(self, filled: dict[int, str]) -> list[int]:
        """The top of a new page repeats a row of the title block, or the header."""
        repeats = ([at for at, cell in filled.items() if cell == cell_at(above, at)] for above in self.above)
        return max(repeats, key=len)

    def _is_fact(self, cell: str, position: int) -> bool:
        return any(cell.strip("[]()") in cell_at(cells, position) for cells in self.facts)

    def _summing_up(self, filled: dict[int, str], block: Block) -> list[int]:
        """The cells that are the statistic itself, or that name what it sums up."""
        checked = {*self.read, *(column.position for column in block.readings)}
        return [at for at in filled.keys() & checked if is_number(filled[at]) or filled[at] in self.samples(at).texts]


def _like_the_row_above(filled: dict[int, str], chunk: pl.DataFrame, number: int) -> list[int]:
    """The cells that are merged over both."""
    return [at for at, cell in filled.items() if as_list(chunk[str(at)].slice(number - 1, 1)) == [cell]]


def _rows_of(place: Place | None) -> list[Sequence[str]]:
    match place:
        case InRow(cells):
            return [cells]
        case Sizes(among):
            return _rows_of(among)
        case Requirements(among, tolerance):
            return [*_rows_of(among), *_rows_of(tolerance)]
    return []
