"""What passes between the first stages: a grid of cells, and a table whose cells are not yet typed."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import polars as pl

from normcheck.engine.account import Account

Row = tuple[int, list[str]]
"""A line number and its cells."""


class Span(NamedTuple):
    """Where a merged cell ends."""

    last_line: int
    last_column: int


Merges = dict[int, dict[int, Span]]
"""The merged cells, by their first line and their first column."""

Wanted = Mapping[int, str | None]
"""The positions of the columns to read: with None for text, and else with the decimal mark of their numbers.

Numbers with a decimal point may be handed over as Float64.
"""


@dataclass
class Table:
    account: Account
    headers: Sequence[str]
    chunks: Callable[[Wanted], Iterator[pl.DataFrame]]
    """The rows that are not empty, with `LINE`, and each wanted column under its position."""
    sample: Callable[[int], Iterable[str]] = lambda position: ()
    """A column's cell in each of the first rows: the empty text for a blank, and a `Numeral` for a stored number."""
    decimal: str = "."
    """The decimal mark to expect where no cell proves one."""

    @property
    def place(self) -> str:
        return self.account.place


@dataclass
class Grid:
    """The rows of a text or a worksheet that are not empty. Where its table stands is not yet known.

    `rows` and `table` may be called any number of times. The rows are shared, so they must not be changed.
    """

    account: Account
    head: list[Row]
    """The first rows."""
    rows: Callable[[], Iterator[Row]]
    """All the rows, those of the head too."""
    table: Callable[[Sequence[str], int], Table]
    """Given the headers and the number of rows above the data, reads a plain table in the format's quickest way."""
    merges: Merges


Grids = Callable[[], Sequence[Grid | Table]]
"""An open source. Each call gives its grids anew, with accounts of their own.

There is at least one grid, or a table where the format itself names the columns.
"""
