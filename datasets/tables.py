"""What passes between the first stages: a grid of cells, and a table whose cells are not yet typed."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import polars as pl

from normcheck.engine.account import Account, Quote, column_letter

Row = tuple[int, list[str]]
"""A line number and its cells."""


class Numeral(str):
    """The text of a cell that its file stores as a number, so that its point is a decimal point for certain."""

    __slots__ = ()


class Span(NamedTuple):
    """Where a merged cell ends."""

    last_line: int
    last_column: int


Merges = dict[int, dict[int, Span]]
"""The merged cells, by their first line and their first column."""

Wanted = Mapping[int, str | None]
"""The positions of the columns to read: with None for text, and else with the decimal mark of their numbers.

Numbers may be handed over as Float64, or as a mixed column: see `cells/notation.py`.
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
    lines: Sequence[int] = ()
    """Those of the first rows, if they are not simply counted."""
    beyond: Sequence[Quote] = ()
    """The cells to the right of its last column. They grow as its rows are taken, up to a limit."""

    @property
    def place(self) -> str:
        return self.account.place


@dataclass
class MachineTable(Table):
    """The table of a measuring machine's reader, with a row to each reading. Its headers are the file's own terms."""

    roles: Sequence[str] = ()
    """The role of each column in `Roles`, or the empty text."""
    unsigned: int | None = None
    """A column of lower deviations of which the file does not show whether they have their sign."""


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


def cell_at(cells: Sequence[str], position: int) -> str:
    return cells[position].strip() if position < len(cells) else ""


def column_name(position: int) -> str:
    """What a column without a header goes by."""
    return f"column {column_letter(position)}"
