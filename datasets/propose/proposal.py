"""A table with its map so far. The map is made from the first rows, and each later chunk is handed back to it."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from functools import cache

import polars as pl

from normcheck.datasets.cells.notation import as_text
from normcheck.datasets.cells.numbers import EITHER
from normcheck.datasets.cells.samples import Sample, Samples, samples_of
from normcheck.datasets.formats.grid import number_column
from normcheck.datasets.maps.apply import ROW, apply, columns_for
from normcheck.datasets.maps.block import Block, Field, OtherRow, RowRole
from normcheck.datasets.maps.places import InColumn
from normcheck.datasets.tables import Table, Wanted
from normcheck.engine.batch import LINE

Step = Callable[[Block, pl.DataFrame], Block]
"""Adds to a map what one chunk shows, such as which of its rows belong to the form."""

_SAMPLED_PIECES = 20
_SAMPLED_READINGS = 20_000


@dataclass
class Proposal:
    table: Table
    block: Block
    steps: list[Step] = field(default_factory=list)
    needs: set[int] = field(default_factory=set)
    """The columns that the steps look at."""
    needs_whole_rows: bool = False
    is_final: bool = False
    """Whether the map already holds for all the rows."""

    @classmethod
    def plain(cls, table: Table) -> "Proposal":
        """Each column is a field, and each row holds data."""
        fields = {position: Field(InColumn(position), header) for position, header in enumerate(table.headers)}
        return cls(table, Block(fields, len(fields)))

    def add(self, step: Step, positions: Iterable[int], *, on_head: bool = True) -> None:
        """Takes a step on the first rows, and keeps it for the later ones."""
        positions = set(positions)
        self.steps.append(step)
        self.needs |= positions
        if on_head:
            self.block = step(self.block, self.head(positions))

    def for_chunk(self, before: Block, chunk: pl.DataFrame) -> Block:
        """The map of a chunk, given that of the chunk before it."""
        block = replace(before, other_rows=(), own_cells={}) if self.steps and before.other_rows else before
        for step in self.steps:
            block = step(block, chunk)
        return block

    def columns_for(self, wanted: Wanted) -> Wanted:
        """The columns that a chunk must have, for the steps and for the wanted fields."""
        statistics = [column.position for column in self.block.statistics]
        columns = dict.fromkeys(statistics, EITHER) | columns_for(self.block, wanted)
        needs = {*self.needs, *([] if self.block.nonconformance is None else [self.block.nonconformance])}
        if self.needs_whole_rows:
            needs = set(range(max({*columns, *needs}) + 1))
        return dict.fromkeys(sorted(needs)) | columns or {0: None}

    def head(self, positions: Iterable[int]) -> pl.DataFrame:
        """The first rows of the table, as a chunk has them."""
        columns = [
            number_column(str(position), list(self.table.sample(position))) for position in sorted({0, *positions})
        ]
        return pl.DataFrame([pl.Series(LINE, self.table.lines or range(1, len(columns[0]) + 1), pl.Int64), *columns])

    def data(self) -> Table:
        """The table, with samples that leave out the rows which hold no readings."""
        table, others = self.table, {row.number for row in self.block.other_rows}
        if not others:
            return table
        sample = cache(lambda at: [cell for number, cell in enumerate(table.sample(at)) if number not in others])
        return replace(table, sample=sample)

    def samples(self) -> Samples:
        """What each field is like for the first readings."""
        block, data = self.block, self.data()
        pieces = list(dict.fromkeys(column.piece for column in block.readings))[:_SAMPLED_PIECES]
        narrow = replace(block, readings=[one for one in block.readings if one.piece in pieces]) if pieces else block

        @cache
        def applied(*positions: int) -> Samples:
            head = self.head(columns_for(narrow, dict.fromkeys(positions)))
            return samples_of(next(apply(narrow, head, positions), pl.DataFrame()).head(_SAMPLED_READINGS))

        @cache
        def sample(position: int) -> Sample:
            if block.readings:
                return applied(*block.fields)(position)
            if position in block.fields and not isinstance(block.fields[position].place, InColumn):
                return applied(position)(position)
            return Sample(data.sample(position))

        return sample


def other_rows(rows: pl.DataFrame, labels: pl.Series, role: RowRole) -> list[OtherRow]:
    """These rows of a chunk, which have `ROW`, in one role."""
    places = zip(rows[ROW], rows[LINE], as_text(labels).fill_null(""), strict=True)
    return [OtherRow(number, line, label, role) for number, line, label in places]
