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
_CHECKED_STATISTICS = STATISTICS - {"index", "control limit"}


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
        filled = [at for at, cell in enumerate(cells) if cell]
        labels = [at for at in filled if cells[at] == row.label.strip()][:1]
        match row.role:
            case RowRole.FORM | RowRole.HEADER:
                repeats = ([at for at in filled if cells[at] == cell_at(above, at)] for above in self.above)
                same = max(repeats, key=len)
                is_header = row.role == RowRole.HEADER
                return [at for at in filled if at in same or at in self.read] if is_header else self._all(same, filled)
            case RowRole.FACTS if (row.number - 1) in {number for number, _ in block.own_cells}:
                above = [as_list(chunk[str(at)].slice(row.number - 1, 1))[0] for at in filled]
                return [*labels, *(at for at, cell in zip(filled, above, strict=True) if cell == cells[at])]
            case RowRole.FACTS:
                facts = [at for at in filled if self._is_fact(cells[at], at)]
                return [*labels, *facts] if facts else []
            case RowRole.SPARE:
                return labels
        if not meanings(row.label) & _CHECKED_STATISTICS:
            return []
        checked = {*self.read, *(column.position for column in block.readings)}
        return [*labels, *(at for at in filled if at in checked and self._is_of_column(cells[at], at))]

    def _all(self, same: list[int], filled: list[int]) -> list[int]:
        """The top of a new page repeats a whole row."""
        return same if same == filled else []

    def _is_fact(self, cell: str, position: int) -> bool:
        return any(cell.strip("[]()") in cell_at(cells, position) for cells in self.facts)

    def _is_of_column(self, cell: str, position: int) -> bool:
        """Whether it is the statistic itself, or names what that sums up."""
        return is_number(cell) or cell in self.samples(position).texts


def _rows_of(place: Place | None) -> list[Sequence[str]]:
    match place:
        case InRow(cells):
            return [cells]
        case Sizes(among):
            return _rows_of(among)
        case Requirements(among, tolerance):
            return [*_rows_of(among), *_rows_of(tolerance)]
    return []
