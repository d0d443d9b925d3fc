"""Picks the cells that are quoted from a column that is not used, however long it is."""

import re
from collections import Counter
from functools import reduce
from operator import and_

import polars as pl

from normcheck.datasets import size_limits
from normcheck.datasets.cells.notation import as_text, bare
from normcheck.engine.account import Quote

_MOST_NEW = 200
"""How many texts a later chunk may add. A column with more is known by the outlines of its cells from then on."""
_MOST_HELD = 3_000
_MOST_COMPARED = 100_000
"""Of more filled cells in one chunk, only the lengths are looked at."""
_QUICKER_ONE_BY_ONE = 8
_RUNS = re.compile(r"(\d+)|[^\W\d]+")


class ColumnQuotes:
    """It holds the first cells, and of the later ones those that are unlike any before."""

    def __init__(self, position: int) -> None:
        self.position = position
        self.filled = 0
        self._cells: list[tuple[int, str]] = []
        self._texts: dict[str, None] = {}
        self._outlines: list[int] | None = None

    def add(self, cells: pl.Series, lines: pl.Series) -> list[str]:
        """Takes the cells of one chunk, and returns the texts among them that are new."""
        cells = bare(cells)
        count = cells.count()
        if not count or cells.dtype.is_nested() or cells.dtype == pl.Object:
            return []
        room = max(size_limits.SAMPLE_ROWS - self.filled, 0)
        self.filled += count
        if count <= room:
            return self._hold(cells, lines)
        if count < len(cells):
            cells, lines = cells.drop_nulls(), lines.filter(cells.is_not_null())
        new = self._hold(cells.head(room), lines.head(room))
        if cells.dtype != pl.String:
            return new
        unlike = self._unlike(cells)
        return new + self._hold(cells.gather(unlike), lines.gather(unlike))

    def rarest(self) -> list[Quote]:
        """The cells that it holds: each text once, the rare before the common, and then their repetitions."""
        texts = Counter(text.strip() for _, text in self._cells)
        patterns = {text: _RUNS.sub(lambda run: "0" if run[1] else "a", text[:100]) for text in texts}
        alike: Counter[str] = Counter()
        for text, count in texts.items():
            alike[patterns[text]] += count
        first_lines = {text.strip(): line for line, text in reversed(self._cells)}

        def rank(cell: Quote) -> tuple[bool, int, int]:
            return cell.line != first_lines[cell.text], texts[cell.text], alike[patterns[cell.text]]

        return sorted((Quote(line, self.position, text.strip()) for line, text in self._cells), key=rank)

    def _hold(self, cells: pl.Series, lines: pl.Series) -> list[str]:
        texts = (cells if cells.dtype == pl.String else as_text(cells)).to_list()
        filled = [(line, text) for line, text in zip(lines.to_list(), texts, strict=True) if text and text.strip()]
        self.filled -= cells.count() - len(filled)
        new = list(dict.fromkeys(text for _, text in filled if text not in self._texts))
        if len(self._cells) < _MOST_HELD:
            self._cells += filled
            self._texts |= dict.fromkeys(new)
        return new

    def _unlike(self, cells: pl.Series) -> pl.Series:
        """The first row of each new text, or of each new outline where there are too many texts to tell apart."""
        if len(cells) > _MOST_COMPARED:
            lengths = {len(text.encode()) for text in self._texts}
            return _first_of_each(cells.str.len_bytes(), list(lengths)).head(_MOST_NEW)
        if self._outlines is None and len(self._texts) < size_limits.SAMPLE_ROWS:
            rows = _first_of_each(cells, list(self._texts))
            if len(rows) <= _MOST_NEW:
                return rows
        if self._outlines is None:
            self._outlines = _outlines(pl.Series(list(self._texts), dtype=pl.String)).unique().to_list()
        outlines = _outlines(cells)
        rows = _first_of_each(outlines, self._outlines).head(_MOST_NEW)
        self._outlines += outlines.gather(rows).to_list()
        return rows


def _first_of_each(values: pl.Series, known: list[str] | list[int]) -> pl.Series:
    is_few = 0 < len(known) <= _QUICKER_ONE_BY_ONE
    rows = (reduce(and_, (values != one for one in known)) if is_few else ~values.is_in(known)).arg_true()
    return rows.filter(values.gather(rows).is_first_distinct())


def _outlines(cells: pl.Series) -> pl.Series:
    """A cell's length, and whether it starts with a digit, a capital or a small letter. That is quick to see."""
    return cells.str.len_bytes() * 4 + (cells > ":").cast(pl.UInt32) + (cells >= "a").cast(pl.UInt32)
